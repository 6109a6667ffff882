import { defineCatalog } from '@/gatehouse/authz';

/** Strongest first. Each includes those after it. */
export const PROJECT_ROLES = ['lead', 'contributor', 'reader'] as const;

const inProject = {
  project: { resource: 'project', cardinality: 'one', key: 'projectId' },
} as const;

export const { catalog, bundle, policy, derive } = defineCatalog({
  subjectAttributes: { department: 'string' },
  resources: {
    document: {
      actions: ['read', 'create', 'update', 'publish', 'archive', 'restore', 'delete'],
      attributes: {
        authorId: 'string',
        projectId: 'string',
        department: 'string',
        status: 'string',
        archived: 'boolean',
      },
      fields: [
        'title',
        'content',
        'author.name',
        'reviewComments',
        'internalNotes',
        'publishedAt',
        'createdAt',
        'updatedAt',
      ],
      restricted: ['internalNotes'],
      required: [
        'status',
        'archived',
        'title',
        'content',
        'reviewComments',
        'internalNotes',
        'createdAt',
        'updatedAt',
      ],
      relations: inProject,
      roles: PROJECT_ROLES,
    },
    project: {
      actions: ['read', 'create', 'update', 'archive', 'restore', 'delete'],
      attributes: { ownerId: 'string', archived: 'boolean' },
      fields: ['name', 'description', 'updatedAt'],
      required: ['archived', 'name', 'description', 'updatedAt'],
      relations: {
        members: { resource: 'projectMember', cardinality: 'many' },
        documents: { resource: 'document', cardinality: 'many' },
      },
      roles: PROJECT_ROLES,
    },
    projectMember: {
      actions: ['read', 'create', 'update', 'delete'],
      attributes: { projectId: 'string', userId: 'string', role: 'string' },
      fields: ['user.name'],
      required: ['projectId', 'userId', 'role'],
      relations: inProject,
      // `own-…` says that this row gives the subject the role. The others come from its project.
      roles: [...PROJECT_ROLES, 'own-lead', 'own-contributor', 'own-reader'],
    },
  },
});
