import { z } from 'zod';
import { guardModel, line, orBlank, text } from '@/gatehouse/server';
import { PROJECT_ROLES } from './catalog';

const archiving = { archive: () => ({ archived: true }), restore: () => ({ archived: false }) };

export const documents = guardModel('document', {
  input: {
    title: line('Title', 200),
    content: text('Content', 100_000).default(''),
    projectId: orBlank(line('Project', 100)),
    // Not "published": an update must not get round a rule about publishing.
    status: z
      .enum(['draft', 'review'], 'Status must be draft or review. Publishing is an action.')
      .optional(),
    reviewComments: text('Review comments', 10_000).optional(),
    internalNotes: text('Internal notes', 10_000).optional(),
    publishedAt: orBlank(
      z
        .union(
          [z.iso.datetime({ offset: true }), z.iso.date()],
          'Published on must be a date such as 2030-01-31.',
        )
        .refine(
          (given) => given >= '1000' && given < '9999',
          'Published on must be in the years 1000 to 9998.',
        )
        .pipe(z.coerce.date()),
    ),
  },
  forced: ({ user, subject }) => {
    const department = subject.attributes?.department;
    return { authorId: user.id, department: typeof department === 'string' ? department : null };
  },
  sortable: ['title', 'department', 'publishedAt', 'updatedAt'],
  version: 'updatedAt',
  transitions: {
    ...archiving,
    publish: ({ publishedAt }) => ({ status: 'published', publishedAt: publishedAt ?? new Date() }),
  },
});

export const projects = guardModel('project', {
  input: { name: line('Name', 100), description: text('Description', 2000).optional() },
  forced: ({ user }) => ({ ownerId: user.id }),
  sortable: ['name'],
  version: 'updatedAt',
  transitions: archiving,
});

export const projectMembers = guardModel('projectMember', {
  input: {
    projectId: line('Project', 100),
    userId: line('Member', 100),
    role: z.enum(PROJECT_ROLES, `Role must be one of ${PROJECT_ROLES.join(', ')}.`),
  },
});
