import { z } from 'zod';
import { type Page, pageQuery, toPage } from '@/lib/paging';
import type { ActionOn } from '@/lib/permissions';
import { isStorable, line, text } from '@/lib/text';
import type { Actor } from '../../access/actor';
import { reach } from '../../access/reach';
import { db, type Transaction, transaction } from '../../database/client';
import type { Prisma } from '../../database/generated/client';
import { notFound, Problem, parseInput } from '../../problem';

const select = {
  id: true,
  tenantId: true,
  title: true,
  content: true,
  status: true,
  department: true,
  authorId: true,
  author: { select: { name: true } },
  createdAt: true,
  updatedAt: true,
} satisfies Prisma.DocumentSelect;

export type Document = Prisma.DocumentGetPayload<{ select: typeof select }>;

const fields = z.object({ title: line('Title', 200), content: text('Content', 100_000) });
const draft = fields.extend({ content: fields.shape.content.default('') });
const changes = fields
  .partial()
  .refine((given) => Object.keys(given).length > 0, 'Send a title, content or both.');
const basis = z.object({
  updatedAt: z.iso.datetime('updatedAt must be the time that came with the document.').optional(),
});

/** Newest first. */
export async function listDocuments(actor: Actor, query: unknown): Promise<Page<Document>> {
  const { cursor, limit } = parseInput(pageQuery, query);
  const rows = await db().document.findMany({
    where: { ...reach(actor, 'read', 'document'), ...(cursor && { id: { lt: cursor } }) },
    select,
    orderBy: { id: 'desc' },
    take: limit + 1,
  });
  return toPage(rows, limit);
}

export async function getDocument(
  actor: Actor,
  id: string,
  tx: Transaction = db(),
): Promise<Document> {
  const where = { id, ...reach(actor, 'read', 'document') };
  const document = isStorable(id) ? await tx.document.findFirst({ where, select }) : null;
  if (!document) throw notFound('document');
  return document;
}

export async function createDocument(actor: Actor, input: unknown): Promise<Document> {
  actor.requireSome('create', 'document');
  const department = actor.subject.attributes?.department;
  const data = {
    ...parseInput(draft, input),
    tenantId: actor.tenant.id,
    authorId: actor.user.id,
    department: typeof department === 'string' ? department : null,
  };
  return transaction(async (tx) => {
    // Checked as stored, with the database's defaults. A refusal undoes the insert.
    const document = await tx.document.create({ data, select });
    actor.require('create', 'document', document);
    return document;
  });
}

/** Given the `updatedAt` that the caller saw, it refuses to overwrite a later change. */
export function updateDocument(actor: Actor, id: string, input: unknown): Promise<Document> {
  return withDocument(actor, 'update', id, async (tx, stored) => {
    const data = parseInput(changes, input);
    const { updatedAt } = parseInput(basis, input);
    if (updatedAt && Date.parse(updatedAt) !== stored.updatedAt.getTime()) {
      const message = 'Someone changed this document after you opened it.';
      throw new Problem('stale', `${message} Read their version before you replace it.`);
    }
    const updated = await tx.document.update({ where: { id }, data, select });
    actor.require('update', 'document', updated);
    return updated;
  });
}

export function publishDocument(actor: Actor, id: string): Promise<Document> {
  return withDocument(actor, 'publish', id, (tx) =>
    tx.document.update({ where: { id }, data: { status: 'published' }, select }),
  );
}

export async function deleteDocument(actor: Actor, id: string): Promise<void> {
  await withDocument(actor, 'delete', id, (tx) => tx.document.delete({ where: { id } }));
}

/** Locks the row before checking it, so that it cannot change between the check and the write. */
async function withDocument<Result>(
  actor: Actor,
  action: ActionOn<'document'>,
  id: string,
  write: (tx: Transaction, stored: Document) => Promise<Result>,
): Promise<Result> {
  if (!isStorable(id)) throw notFound('document');
  return transaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM "Document" WHERE id = ${id} AND "tenantId" = ${actor.tenant.id} FOR UPDATE`;
    const stored = await getDocument(actor, id, tx);
    actor.require(action, 'document', stored);
    return write(tx, stored);
  });
}
