import type { Condition } from '@/lib/authz';
import type { Feature } from '../../features/feature';
import { seedDocuments } from './seed';

const isOwn: Condition = {
  field: 'resource.attributes.authorId',
  operator: 'eq',
  value: '$subject.id',
};

const inDepartment: Condition = {
  field: 'resource.attributes.department',
  operator: 'eq',
  value: '$subject.attributes.department',
};

export const documents = {
  resources: {
    document: {
      attributes: { authorId: 'string', department: 'string', status: 'string' },
      required: ['status'],
      actions: ['read', 'create', 'update', 'publish', 'delete'],
    },
  },
  permissions: {
    viewer: [{ action: 'read', resource: 'document' }],
    author: [
      { action: 'create', resource: 'document' },
      { action: 'read', resource: 'document', conditions: isOwn },
      { action: 'update', resource: 'document', conditions: isOwn },
    ],
    editor: [
      { action: 'create', resource: 'document', conditions: inDepartment },
      { action: 'update', resource: 'document', conditions: inDepartment },
      { action: 'publish', resource: 'document', conditions: inDepartment },
    ],
  },
  navigation: [{ label: 'Documents', segment: 'documents', resource: 'document' }],
  seed: seedDocuments,
} as const satisfies Feature;
