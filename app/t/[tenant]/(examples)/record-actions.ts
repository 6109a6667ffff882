import { refresh } from 'next/cache';
import { redirect } from 'next/navigation';
import { tenantAction } from '@/gatehouse/next';
import { changedFields, type FormAction, nestFields, tenantPath } from '@/gatehouse/react';
import { type GuardedModel, Problem, type Transition } from '@/gatehouse/server';

/** For a `RecordForm`: updates the record whose `id` it holds, or creates one. */
export function saving<Type>(
  model: GuardedModel<Type>,
  pathOf: (id: string) => string[],
): FormAction {
  return tenantAction(async (actor, { id, tenant: _tenant, updatedAt, ...fields }, seen) => {
    const input = nestFields(changedFields(fields));
    if (id && Object.keys(input).length > 0) {
      await model.update(actor, id, { ...input, updatedAt }, seen).catch((error: unknown) => {
        // A form may send `updatedAt` in place of a `version`. It needs the new one to save again.
        if (updatedAt && error instanceof Problem && error.code === 'stale') refresh();
        throw error;
      });
    }
    show(tenantPath(actor.tenant.slug, ...pathOf(id || (await model.create(actor, input)).id)));
  });
}

/** For a `Toolbar`. After a delete it goes to `listPath`, if there is one. */
export function acting<Type>(model: GuardedModel<Type>, ...listPath: string[]): FormAction {
  return tenantAction(async (actor, { id = '', intent = '' }, seen) => {
    // The model refuses an intent that it does not know.
    await (intent === 'delete'
      ? model.delete(actor, id, seen)
      : model.act(actor, intent as Transition<Type>, id, seen));
    if (intent === 'delete' && listPath.length > 0)
      show(tenantPath(actor.tenant.slug, ...listPath));
    refresh();
  });
}

/** Without the refresh, Back would show the pages as they were before the change. */
function show(path: string): never {
  refresh();
  redirect(path);
}
