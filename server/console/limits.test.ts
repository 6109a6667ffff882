import { expect, it, vi } from 'vitest';
import { administered, draftOf, policyOf, preview, roleOf, save } from '@/test/console';
import { actorIn } from '@/test/factories';
import { outcomes } from '@/test/helpers';
import { engine } from '../access/engine';
import { db, pool } from '../database/client';
import { listRoles } from '../tenants/members';
import { rulesOf } from '../tenants/rules';
import { checkDraft } from './proposal';

/** About 2 kB for each of `size`. */
const large = (id, size = 90) =>
  roleOf(id, [{ action: 'read', resource: 'member' }], {
    metadata: { notes: Array(size).fill('x'.repeat(2000)) },
  });

/** Past the console, as before there was a limit. */
async function withLargeRoles(count) {
  const team = await administered();
  const { id: owner, slug } = team.tenant;
  const data = Array.from({ length: count }, (_, n) => ({
    ...{ owner, tenantSlug: slug, kind: 'roles', id: `large-${n}` },
    body: JSON.stringify({ ...large(`large-${n}`), scope: slug }),
  }));
  await db().policyDefinition.createMany({ data });
  await engine.invalidate(slug);
  return team;
}

it('refuses a definition that takes a tenant over 4 MB, and says so while it is typed', async () => {
  const { actor } = await withLargeRoles(21);
  await save(actor, 'roles', large('fits'));

  const message = expect.stringContaining(
    'at most 4 MB as JSON in all, and this would make 4.15 MB',
  );
  const { issues } = await checkDraft(actor, await draftOf(actor, 'roles', large('more')));
  expect(issues).toMatchObject([{ code: 'TOO_LARGE', message }]);
  await expect(save(actor, 'roles', large('more'))).rejects.toMatchObject({ status: 400, message });
});

it('opens a tenant that is over the limit, and lets it shrink but not grow', async () => {
  const { tenant, admin } = await withLargeRoles(30);
  const actor = await actorIn(tenant, admin);
  expect((await listRoles(actor)).filter(({ id }) => id.startsWith('large-'))).toHaveLength(30);

  expect(await outcomes([save(actor, 'roles', large('large-0', 91))])).toEqual(['invalid_input']);
  await save(actor, 'roles', large('large-0', 10));
  await save(actor, 'roles', 'large-1');
  expect((await listRoles(actor)).filter(({ id }) => id.startsWith('large-'))).toHaveLength(29);
});

it('reads a tenant’s definitions once for a version, however many ask at once', async () => {
  const { tenant, admin, actor } = await withLargeRoles(3);
  const draft = await draftOf(actor, 'roles', roleOf('small', [], { inherits: ['large-2'] }));
  const statements = vi.spyOn(pool(), 'query');

  const checking = Array.from({ length: 6 }, async () =>
    checkDraft(await actorIn(tenant, admin), draft),
  );
  expect(await Promise.all(checking)).toEqual(Array(6).fill({ issues: [] }));
  const reads = statements.mock.calls.filter(([{ text }]) => /AS body|"body"/.test(text));
  expect(reads).toHaveLength(1);
  statements.mockRestore();
});

it('answers a preview with 404 or the whole result, at whichever statement its tenant is deleted', async () => {
  const endings = new Set();
  for (let step = 0, isPast = false; !isPast; step++) {
    const { tenant, actor } = await administered();
    const closed = policyOf('closed', { actions: ['read'], resources: ['auditLog'] });
    const draft = await draftOf(actor, 'policies', closed);

    let left = step;
    const { connect } = pool();
    const spy = vi.spyOn(pool(), 'connect').mockImplementation(async (then) => {
      if (left-- === 0) await db().tenant.delete({ where: { id: tenant.id } });
      return connect.call(pool(), then);
    });
    endings.add(
      await preview(actor, draft).then(
        ({ affected }) => affected,
        (error) => error.status ?? error,
      ),
    );
    spy.mockRestore();
    isPast = left >= 0;
  }
  expect(endings).toEqual(new Set([404, 1]));
});

it('keeps the definitions that a change left alone, and reads the one that it did not', async () => {
  const { tenant, actor } = await withLargeRoles(2);
  const own = async () => (await rulesOf(db(), tenant)).roles.filter(({ scope }) => scope);
  const before = await own();
  await save(actor, 'roles', large('large-1', 1));
  const after = await own();
  expect(after[0]).toBe(before[0]);
  expect([before[1], after[1]].map(({ metadata }) => metadata.notes.length)).toEqual([90, 1]);
});
