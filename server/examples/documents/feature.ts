import { type Conditions, defineCatalog } from '@/lib/authz';
import { subjectAttributes } from '../../access/attributes';
import type { Feature } from '../../features/feature';
import { seedDocuments } from './seed';

const { catalog, bundle } = defineCatalog({
  subjectAttributes,
  resources: {
    document: {
      attributes: { authorId: 'string', department: 'string', status: 'string' },
      required: ['status'],
      actions: ['read', 'create', 'update', 'publish', 'delete'],
    },
  },
});

type OnDocument = Conditions<typeof catalog, 'document'>;

const isOwn: OnDocument = (when) => when.isOwner('resource.attributes.authorId');

const inDepartment: OnDocument = (when) =>
  when.resourceAttr('department', 'eq', '$subject.attributes.department');

export const documents = {
  resources: catalog.resources,
  permissions: {
    viewer: bundle((role) => role.grant('read', 'document')),
    author: bundle((role) =>
      role.grant('create', 'document').grant(['read', 'update'], 'document', isOwn),
    ),
    editor: bundle((role) => role.grant(['create', 'update', 'publish'], 'document', inDepartment)),
  },
  navigation: [{ label: 'Documents', segment: 'documents', resource: 'document' }],
  seed: seedDocuments,
} as const satisfies Feature;
