import type { Attributes } from '@/lib/authz';
import { KINDS } from '@/lib/console/drafts';
import { isStorable } from '@/lib/text';
import type { Actor } from '../access/actor';
import { engine } from '../access/engine';
import { prismaStore } from '../access/store/prisma';
import { findMembersById } from '../access/store/subject';
import { isVisibleIn, openDefinition, visibleIn } from '../console/history';
import { saveDraft } from '../console/save';
import { db } from '../database/client';
import { notFound } from '../problem';
import { assignRole, revokeRole } from '../tenants/assignments';
import { getMember } from '../tenants/members';
import { setMemberAttributes } from '../tenants/membership';
import { rulesOf } from '../tenants/rules';
import type { Desk } from './desk';

/** Every change goes through the console's own service, with its guards, history and audit event. */
export function tenantDesk(actor: Actor): Desk {
  const [{ tenant }, scope] = [actor, actor.tenant.slug];
  const readingRules =
    <Result>(read: () => Promise<Result>) =>
    async (): Promise<Result> => {
      actor.require('read', 'role');
      actor.require('read', 'policy');
      return read();
    };

  return {
    scope,

    async list(kind) {
      actor.require('read', KINDS[kind]);
      return visibleIn(await rulesOf(db(), tenant), kind);
    },
    async open(kind, id) {
      const { definition, basis, origin } = await openDefinition(actor, kind, id);
      if (!definition) throw notFound(KINDS[kind]);
      return origin === 'own' ? { definition: { ...definition, scope }, basis } : { definition };
    },
    save: (draft) => saveDraft(actor, draft),

    async subject(id) {
      actor.require('read', 'member');
      const found = isStorable(id) ? await findMembersById(db(), tenant, [id]) : [];
      const { subject } = found.find((one) => one.subject.id === id) ?? {};
      if (!subject) throw notFound('member');
      // The account's other attributes are no business of a tenant's.
      const declared = (await engine.current(scope)).catalog.subjectAttributes ?? {};
      const known = Object.entries(subject.attributes ?? {}).filter(([name]) =>
        Object.hasOwn(declared, name),
      );
      return { ...subject, attributes: Object.fromEntries(known) };
    },
    assign: (id, roleId, terms) => assignRole(actor, id, roleId, terms),
    revoke: (id, roleId, terms) => revokeRole(actor, id, roleId, terms),
    attributes: async (id): Promise<Attributes> => (await getMember(actor, id)).attributes,
    setAttributes: (id, changes, seen) => setMemberAttributes(actor, id, changes, seen),

    builtIn: readingRules(async () => engine.builtIn),
    stored: readingRules(async () => {
      const { policies, ...rest } = await prismaStore().definitions(scope);
      return { ...rest, policies: policies.filter((policy) => isVisibleIn(scope, policy)) };
    }),
    versions: readingRules(() => prismaStore().versions(scope)),
    async invalidate() {
      actor.require('edit', 'policy');
      await engine.invalidate(scope);
    },
  };
}
