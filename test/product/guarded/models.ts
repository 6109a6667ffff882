import { z } from 'zod';
import { guardModel, line, orBlank, text } from '@/gatehouse/server';
import { ASSET, DOC, PROJECT, SEAT, SEAT_ROLES } from './resources';

const day = z.iso
  .date()
  .refine((given) => given >= '1000', 'Published on must be in the years from 1000.');

export const documents = guardModel(DOC, {
  version: 'updatedAt',
  sortable: ['title', 'department', 'publishedAt'],
  input: {
    title: line('Title', 200),
    status: z.enum(['draft', 'review']).optional(),
    projectId: orBlank(line('Project', 100)),
    publishedAt: orBlank(day.pipe(z.coerce.date())),
    content: text('Content', 5000).optional(),
    reviewComments: text('Comments', 100).optional(),
    internalNotes: text('Notes', 100).optional(),
  },
  forced: ({ user, subject }) => ({
    authorId: user.id,
    department: subject.attributes.department,
  }),
  transitions: {
    publish: () => ({ status: 'published' }),
    archive: () => ({ archived: true }),
  },
});

export const projects = guardModel(PROJECT);

export const seats = guardModel(SEAT, {
  input: { projectId: z.string(), userId: z.string(), role: z.enum(SEAT_ROLES) },
});

export const assets = guardModel(ASSET, {
  sortable: ['name'],
  input: { name: line('Name', 100), locationId: line('Location', 100) },
});

export const locations = guardModel('location');
