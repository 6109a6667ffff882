import {
  type Access,
  type Authz,
  type Catalog,
  type Need,
  type Resource,
  type ResourceDefinition,
  type Subject,
  typedAttributes,
  ValidationError,
} from '@/lib/authz';
import type { Evaluation, Verdict } from '@/lib/authzen';
import { indexBy, own, remember } from '@/lib/collections';
import { platformResources } from '../access/account-rules';
import type { Actor, Tenant } from '../access/actor';
import { engine } from '../access/engine';
import { isStored } from '../access/guarded/shape';
import { findMembersById } from '../access/store/subject';
import { normalAddress } from '../client-address';
import { loadRecords } from '../console/records';
import { db } from '../database/client';
import { mapInTurns } from '../give-way';

/** An evaluation whose subject has been looked up. Undefined is nobody whom the tenant knows. */
export type Question = Omit<Evaluation, 'subject'> & { member: Subject | undefined };

export const SUBJECT_TYPE = 'user';

/** Their rows are unpacked in one go, which other requests have to wait for. */
export const QUESTIONS_AT_ONCE = 100;

export function failure(status: number, message: string): Verdict {
  return { decision: false, context: { error: { status, message } } };
}

/** Decides about one tenant's members, for one request. Questions that are put together share their queries. */
export class DecisionPoint {
  readonly #accesses = new Map<string, Access>();
  /** By the request's own object, which many questions may share. */
  readonly #described = new Map<object, Resource | Verdict>();
  readonly #now = Date.now();

  private constructor(
    readonly tenant: Tenant,
    private readonly authz: Authz & { catalog: Catalog },
  ) {}

  static async open(actor: Actor): Promise<DecisionPoint> {
    actor.require('evaluate', 'decision');
    return new DecisionPoint(actor.tenant, await engine.current(actor.tenant.slug));
  }

  /** In the order given. A user's own id wins over an external one. */
  async members(subjects: readonly Evaluation['subject'][]): Promise<(Subject | undefined)[]> {
    const found = await findMembersById(db(), this.tenant, [
      ...new Set(subjects.map(({ id }) => id)),
    ]);
    const byId = new Map([
      ...found.map(({ externalId, subject }) => [externalId, subject] as const),
      ...found.map(({ subject }) => [subject.id, subject] as const),
    ]);
    return subjects.map(({ type, id }) => (type === SUBJECT_TYPE ? byId.get(id) : undefined));
  }

  /** Undefined for a type that is not the tenant's to ask about. */
  definitionOf(type: string): ResourceDefinition | undefined {
    return own(platformResources, type) ? undefined : own(this.authz.catalog.resources, type);
  }

  /** The asking service's own address and browser say nothing of its user's, so they are left out. */
  accessOf(member: Subject, { time, ip, userAgent }: Evaluation['context'] = {}): Access {
    return remember(this.#accesses, JSON.stringify([member.id, time, ip, userAgent]), () =>
      this.authz.for(member, {
        scope: this.tenant.slug,
        environment: {
          ip: ip && normalAddress(ip),
          userAgent,
          timestamp: time ? Date.parse(time) : this.#now,
        },
      }),
    );
  }

  async decide(questions: readonly Question[]): Promise<Verdict[]> {
    const records = await this.#load(questions);
    return mapInTurns(questions, ({ member, action, resource, context }) => {
      const definition = this.definitionOf(resource.type);
      if (!member) return failure(404, 'The subject is no active member of this workspace.');
      // A wildcard in a role would otherwise allow what nobody has declared.
      if (!definition) return failure(404, 'There is no such resource type.');
      if (!definition.actions?.includes(action.name))
        return failure(404, 'The resource type has no such action.');

      const record = isOurs({ action, resource })
        ? (records.get(keyOf(resource)) ?? failure(404, 'There is no such record.'))
        : remember(this.#described, resource, () => described(resource, definition));
      if ('decision' in record) return record;
      return { decision: this.accessOf(member, context).can(action.name, record) };
    });
  }

  async #load(questions: readonly Question[]): Promise<Map<string, Resource>> {
    const records = new Map<string, Resource>();
    const byType = indexBy(questions.filter(isOurs), ({ resource }) => [resource.type]);
    for (const [type, same] of byType) {
      const where = { tenantId: this.tenant.id, id: { in: same.map((one) => one.resource.id) } };
      for (const record of await loadRecords(db(), type, where, this.#needsOf(type, same)))
        records.set(keyOf(record), record);
    }
    return records;
  }

  #needsOf(type: string, questions: readonly Question[]): Need[] {
    const known = this.definitionOf(type)?.actions ?? [];
    const asked = new Map<Access, Set<string>>();
    for (const { member, action, context } of questions) {
      if (member && known.includes(action.name))
        remember(asked, this.accessOf(member, context), () => new Set()).add(action.name);
    }
    const needs = [...asked].flatMap(([access, actions]) =>
      [...actions].flatMap((action) => access.needs(action, type)),
    );
    return [...new Map(needs.map((need) => [JSON.stringify(need), need])).values()];
  }
}

/** A record that this app keeps is judged as it is stored, whatever the request says of it. */
export function isOurs({
  action,
  resource,
}: Pick<Question, 'action'> & { resource: { type: string } }): boolean {
  return isStored(resource.type) && action.name !== 'create';
}

function described(
  { type, id, properties = {} }: Evaluation['resource'],
  { attributes }: ResourceDefinition,
): Resource | Verdict {
  try {
    return { type, id, attributes: typedAttributes(properties, attributes) };
  } catch (error) {
    if (error instanceof ValidationError)
      return failure(400, `resource.properties.${error.message}`);
    throw error;
  }
}

function keyOf({ type, id }: Resource): string {
  return `${type}\0${id}`;
}
