import { z } from 'zod';
import { line } from '@/lib/text';
import type { Actor } from '../access/actor';
import { recordEvent } from '../audit/events';
import { Problem, parseInput } from '../problem';
import { changingAccess } from './rules';

const MAX_LOCATIONS = 100_000;

const request = z.strictObject({ name: line('Name', 100) });

/** Locations are where roles are held, so whoever assigns roles can add one. */
export function createLocation(
  given: Actor,
  input: unknown,
): Promise<{ id: string; name: string }> {
  const check = (actor: Actor): void => actor.require('assign', 'role');
  return changingAccess(given, check, async ({ actor, tx }) => {
    const [{ name }, tenantId] = [parseInput(request, input), actor.tenant.id];
    if (await tx.location.count({ where: { tenantId, name } }))
      throw new Problem('conflict', `There is already a location called “${name}”.`);
    if ((await tx.location.count({ where: { tenantId } })) >= MAX_LOCATIONS)
      throw new Problem('conflict', 'A workspace has at most 100,000 locations.');

    const { id } = await tx.location.create({ data: { tenantId, name } });
    await recordEvent(tx, actor, 'location.created', { location: id, name });
    return { id, name };
  });
}
