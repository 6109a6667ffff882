import { expectTypeOf, it } from 'vitest';
import { z } from 'zod';
import { type Actor, guardModel } from '@/gatehouse/server';
import { documents, projects } from './models';

declare const actor: Actor;

it('gives rows in which any field but the id may be missing', async () => {
  const document = await documents.get(actor, 'id', { include: ['project.members'] });
  expectTypeOf(document.id).toEqualTypeOf<string>();
  expectTypeOf(document.title).toEqualTypeOf<string | undefined>();
  expectTypeOf(document.author?.name).toEqualTypeOf<string | undefined>();
  expectTypeOf(document.project?.members?.[0]?.role).toEqualTypeOf<string | undefined>();
  expectTypeOf(document).not.toHaveProperty('tenantId');
  expectTypeOf(await documents.get(actor, 'id')).not.toHaveProperty('project');

  const groups = await documents.group(actor, { by: ['archived'] });
  expectTypeOf(groups[0]?.key.archived).toEqualTypeOf<boolean | undefined>();
});

it('takes only the names and values of the model', () => {
  void documents.list(actor, {
    filter: { status: { in: ['draft'] }, any: [{ projectId: null }] },
    sort: '-title',
  });
  // @ts-expect-error: no such field
  void documents.list(actor, { filter: { titel: 'a' } });
  // @ts-expect-error: text has no order
  void documents.count(actor, { filter: { title: { gt: 'a' } } });
  // @ts-expect-error: not in the catalog
  void documents.list(actor, { include: ['tenant'] });
  // @ts-expect-error: an action of documents
  void projects.act(actor, 'publish', 'id');
  // @ts-expect-error: the tenant is never input
  guardModel('document', { input: { tenantId: z.string() } });
  // @ts-expect-error: no model of that name
  guardModel('member');
});
