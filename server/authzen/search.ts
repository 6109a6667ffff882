import { actionSearch, type Found, resourceSearch, subjectSearch } from '@/lib/authzen';
import type { Actor } from '../access/actor';
import { isStored } from '../access/guarded/shape';
import { whereOf } from '../access/reach';
import { loadMembers } from '../access/store/subject';
import { db } from '../database/client';
import { delegateOf } from '../database/models';
import { inIndexOrder } from '../index-order';
import { invalid, parseInput } from '../problem';
import { DecisionPoint, isOurs, SUBJECT_TYPE } from './decision-point';
import { scan } from './scan';

type Entity = { type: string; id: string };

/** The members who may do this to that record, each by their external id if they have one. */
export async function searchSubjects(actor: Actor, input: unknown): Promise<Found<Entity>> {
  const point = await DecisionPoint.open(actor);
  const request = parseInput(subjectSearch, input);
  const { type } = request.subject;
  return scan(point, request, async (after, limit) => {
    if (type !== SUBJECT_TYPE) return [];
    const members = await loadMembers(db(), point.tenant, { after, limit, at: new Date() });
    return members.map(({ subject: member, externalId }) => ({
      key: member.id,
      question: { ...request, member },
      result: { type, id: externalId ?? member.id },
    }));
  });
}

/** The records on which the member may do this. The policy's filter picks what is looked at. */
export async function searchResources(actor: Actor, input: unknown): Promise<Found<Entity>> {
  const point = await DecisionPoint.open(actor);
  const request = parseInput(resourceSearch, input);
  const [{ action, resource, context }, { tenant }] = [request, point];
  const [{ type }, [member]] = [resource, await point.members([request.subject])];
  const definition = point.definitionOf(type);
  // An empty list would say that there is none.
  if (definition && !isStored(type))
    throw invalid(
      'resource.type',
      `The records of "${type}" are not kept here, so they cannot be listed. Send them as evaluations.`,
    );

  return scan(point, request, async (after, take) => {
    if (!member || !definition?.actions?.includes(action.name) || !isOurs(request)) return [];
    const plan = point.accessOf(member, context).plan(action.name, type);
    const mayMatch = whereOf({ subject: member, tenant }, plan, () => {});
    const where = { AND: [{ tenantId: tenant.id, ...(after && { id: { gt: after } }) }, mayMatch] };
    const rows = await delegateOf(type).findMany({
      ...(await inIndexOrder(type, where, 'asc')),
      select: { id: true },
      take,
    });
    return rows.map(({ id }) => ({
      key: id,
      question: { ...request, member, resource: { type, id } },
      result: { type, id },
    }));
  });
}

/** What the member may do to the record. */
export async function searchActions(
  actor: Actor,
  input: unknown,
): Promise<Found<{ name: string }>> {
  const point = await DecisionPoint.open(actor);
  const request = parseInput(actionSearch, input);
  const [{ resource }, [member]] = [request, await point.members([request.subject])];
  const names = (point.definitionOf(resource.type)?.actions ?? [])
    .filter((name) => !isStored(resource.type) || isOurs({ action: { name }, resource }))
    .sort();
  return scan(point, request, async (after, take) =>
    names
      .filter((name) => name > after)
      .slice(0, take)
      .map((name) => ({
        key: name,
        question: { ...request, member, action: { name } },
        result: { name },
      })),
  );
}
