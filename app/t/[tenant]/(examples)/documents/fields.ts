import type { FormField } from '@/gatehouse/react';
import type { Actor } from '@/gatehouse/server';
import { projects } from '@/product/examples/documents/models';
import { choicesFrom } from '../choices';

export const STATUSES = { draft: 'Draft', review: 'In review', published: 'Published' };

/** Every control that a document's form can have. */
export async function documentFields(
  actor: Actor,
  { status = 'draft', projectId = '' } = {},
): Promise<FormField[]> {
  const inProjects = await choicesFrom(
    (query) => projects.list(actor, { ...query, filter: { ...query.filter, archived: false } }),
    'None',
    projectId,
  );
  const statuses = Object.entries(STATUSES)
    .filter(([value]) => value !== 'published' || value === status)
    .map(([value, label]) => ({ value, label }));
  return [
    { name: 'title', label: 'Title', required: true },
    { name: 'content', label: 'Content', rows: 12 },
    {
      name: 'projectId',
      label: 'Project',
      choices: inProjects,
      value: projectId,
    },
    { name: 'status', label: 'Status', choices: statuses },
    {
      name: 'reviewComments',
      label: 'Review comments',
      rows: 3,
      hint: 'Editors see them while the document is in review.',
    },
    { name: 'internalNotes', label: 'Internal notes', rows: 3, hint: 'Only admins see them.' },
    { name: 'publishedAt', label: 'Published on', type: 'date' },
  ];
}

/** A role may close the gate on includes, and asking anyway would refuse the whole page. */
export function includeProject({ access }: Actor): 'project'[] {
  return access.selected('read', 'document').atMost.mayInclude('project') ? ['project'] : [];
}
