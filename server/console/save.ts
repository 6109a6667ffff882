import { isDeepStrictEqual } from 'node:util';
import { type Definition, type Draft, isPolicy, KINDS, nameOf } from '@/lib/console/drafts';
import type { Actor } from '../access/actor';
import { engine } from '../access/engine';
import { prismaStore } from '../access/store/prisma';
import { recordEvent } from '../audit/events';
import { Problem } from '../problem';
import { requireAnAdmin, whyNoAdmin } from '../tenants/last-admin';
import { type AccessChange, changingAccess } from '../tenants/rules';
import { assumedFor } from './environment';
import { addRevision, headOf, parseBody } from './history';
import { propose, readDraft, requireEditor } from './proposal';
import { runTests, whyTestsRefuse } from './test-cases';

/** Saves or deletes a role or policy. Gives the basis for the next change to it. */
export async function saveDraft(given: Actor, input: unknown): Promise<{ basis: string }> {
  const draft = readDraft(given, input);
  const check = (actor: Actor): void => requireEditor(actor, draft);
  return changingAccess(given, check, (within) => carryOut(within, draft));
}

async function carryOut(within: AccessChange, draft: Draft): Promise<{ basis: string }> {
  const [{ actor, tx, rules }, { kind, id }] = [within, draft];
  const proposal = await propose(within, draft);
  const refusal = whyTestsRefuse(await runTests(within, assumedFor(actor), proposal));
  if (refusal) throw new Problem('tests_failed', refusal);

  const head = await headOf(tx, actor.tenant, kind, id);
  const before = parseBody(head.body);
  const after = parseBody(draft.definition && JSON.stringify(draft.definition));
  if (isDeepStrictEqual(before, after)) return { basis: head.basis };

  const hadAdmin = !(await whyNoAdmin(tx, actor.tenant, rules));
  const holders = await write(within, draft);
  if (hadAdmin) await requireAnAdmin(tx, actor.tenant, proposal.after);

  const version = await addRevision(tx, actor, draft, head);
  const details = { id, name: nameOf((after ?? before) as Definition), version, before, after };
  if (kind === 'roles' && !after) {
    const replacement = draft.replacement ?? null;
    await recordEvent(tx, actor, 'role.deleted', { ...details, replacement, holders });
  } else await recordEvent(tx, actor, after ? `${KINDS[kind]}.saved` : 'policy.deleted', details);
  return { basis: (await headOf(tx, actor.tenant, kind, id)).basis };
}

/** Gives how many assignments went to a replacement, or ended. */
async function write(within: AccessChange, draft: Draft): Promise<number> {
  const [{ kind, id, definition }, where] = [draft, { scope: within.rules.scope }];
  const { admin } = engine.using(prismaStore(within.tx));
  if (definition)
    await (isPolicy(definition) ? admin.savePolicy(definition) : admin.saveRole(definition));
  else if (kind === 'policies') await admin.deletePolicy(id, where);
  else {
    const holders = await handOver(within, draft);
    await admin.deleteRole(id, where);
    return holders;
  }
  return 0;
}

/** Each holder keeps their location and end date. One who has both roles keeps the later end. */
async function handOver({ actor, tx }: AccessChange, { id, replacement }: Draft): Promise<number> {
  const [tenantId, now] = [actor.tenant.id, new Date()];
  await tx.$executeRaw`
    UPDATE "Invitation"
    SET roles = ARRAY(SELECT DISTINCT role FROM unnest(array_replace(roles, ${id}, ${replacement ?? null})) role
      WHERE role IS NOT NULL ORDER BY 1)
    WHERE "tenantId" = ${tenantId} AND status = 'pending' AND ${id} = ANY(roles)`;
  const ended = { tenantId, roleId: id, endsAt: { lte: now } };
  await tx.roleAssignment.deleteMany({ where: ended });
  if (!replacement) return tx.roleAssignment.count({ where: { tenantId, roleId: id } });
  return tx.$executeRaw`
    INSERT INTO "RoleAssignment" AS held (id, "tenantId", "userId", "roleId", location, "endsAt")
    SELECT gen_random_uuid(), "tenantId", "userId", ${replacement}, location, "endsAt"
    FROM "RoleAssignment" WHERE "tenantId" = ${tenantId} AND "roleId" = ${id}
    ON CONFLICT ("tenantId", "userId", "roleId", location) DO UPDATE SET "endsAt" =
      CASE WHEN held."endsAt" IS NOT NULL AND EXCLUDED."endsAt" IS NOT NULL
        THEN GREATEST(held."endsAt", EXCLUDED."endsAt") END`;
}
