'use server';

import { refresh } from 'next/cache';
import { own } from '@/lib/collections';
import { readAttributes } from '@/lib/console/own-catalog';
import { tenantAction } from '@/server/http/action';
import { invalid, Problem } from '@/server/problem';
import { changeOwnCatalog } from '@/server/tenants/own-catalog';
import { requireVersion } from '@/server/versions';

const DELETED = 'Someone deleted this type after you opened it. To bring it back, add it below.';

/** A new type comes as `name`, and one that is edited as `type`. */
export const saveType = tenantAction(async (actor, { type, name = '', ...fields }, { version }) => {
  const declared = {
    actions: fields.actions?.split(/[\s,]+/).filter(Boolean),
    attributes: readAttributes(fields.attributes ?? ''),
  };
  await changeOwnCatalog(actor, ({ resources, ...rest }) => {
    if (type === undefined && own(resources, name.trim()))
      throw invalid('name', 'There is already a type of that name.');
    if (type !== undefined && version !== undefined) {
      // Not `stale`: a new render would take this form away, with what was typed.
      if (!own(resources, type)) throw new Problem('conflict', DELETED);
      requireVersion(version, own(resources, type), 'this type');
    }
    return { ...rest, resources: { ...resources, [type ?? name.trim()]: declared } };
  });
  refresh();
  return { done: 'Saved. Roles and policies can use it now.' };
});

export const deleteType = tenantAction(async (actor, { type = '' }, { version }) => {
  await changeOwnCatalog(actor, ({ resources = {}, ...rest }) => {
    if (own(resources, type)) requireVersion(version, own(resources, type), 'this type');
    const others = Object.entries(resources).filter(([name]) => name !== type);
    return { ...rest, resources: Object.fromEntries(others) };
  });
  refresh();
});

export const saveMemberAttributes = tenantAction(
  async (actor, { attributes = '' }, { version }) => {
    const subjectAttributes = readAttributes(attributes);
    await changeOwnCatalog(actor, (current) => {
      requireVersion(version, current.subjectAttributes ?? {}, 'the member attributes');
      return { ...current, subjectAttributes };
    });
    refresh();
    return { done: 'Saved. Set their values on each member’s page.' };
  },
);
