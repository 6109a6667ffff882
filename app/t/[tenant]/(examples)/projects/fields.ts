import type { FormField } from '@/gatehouse/react';

export const PROJECT_FIELDS: FormField[] = [
  { name: 'name', label: 'Name', required: true },
  { name: 'description', label: 'Description', rows: 3 },
];

export const MEMBER_FIELDS: FormField[] = [
  { name: 'email', label: 'Email', required: true },
  {
    name: 'role',
    label: 'Role',
    hint: 'It counts for authors and editors. A viewer of the workspace still changes nothing.',
    choices: [
      { value: 'reader', label: 'Reader: reads its documents' },
      { value: 'contributor', label: 'Contributor: also edits them' },
      { value: 'lead', label: 'Lead: also runs the project' },
    ],
  },
];
