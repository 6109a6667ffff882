'use server';

import { refresh } from 'next/cache';
import { redirect } from 'next/navigation';
import { tenantPath } from '@/lib/tenants';
import {
  createDocument,
  deleteDocument,
  publishDocument,
  updateDocument,
} from '@/server/examples/documents/service';
import { tenantAction } from '@/server/http/action';
import { Problem } from '@/server/problem';

export const create = tenantAction(async (actor, fields) => {
  const { id } = await createDocument(actor, fields);
  show(tenantPath(actor.tenant.slug, 'documents', id));
});

export const update = tenantAction(async (actor, { id = '', ...fields }) => {
  await updateDocument(actor, id, fields).catch((error: unknown) => {
    // The form gets the new `updatedAt`, so that saving again, now warned, goes through.
    if (error instanceof Problem && error.code === 'stale') refresh();
    throw error;
  });
  show(tenantPath(actor.tenant.slug, 'documents', id));
});

export const publishOrDelete = tenantAction(async (actor, { id = '', intent }) => {
  if (intent === 'delete') {
    await deleteDocument(actor, id);
    show(tenantPath(actor.tenant.slug, 'documents'));
  }
  if (intent === 'publish') await publishDocument(actor, id);
  refresh();
});

/** Without the refresh, Back would show the pages as they were before the change. */
function show(path: string): never {
  refresh();
  redirect(path);
}
