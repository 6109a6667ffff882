import type { Conditions } from '@/gatehouse/authz';
import { bundle, type catalog, derive, PROJECT_ROLES, policy } from './catalog';

type OnDocument = Conditions<typeof catalog, 'document'>;

const isOwn: OnDocument = (when) => when.isOwner('resource.attributes.authorId');
const inReview: OnDocument = (when) => when.resourceAttr('status', 'eq', 'review');
const inDepartment: OnDocument = (when) =>
  when.resourceAttr('department', 'eq', '$subject.attributes.department');

const FOR_ALL = [
  'title',
  'content',
  'status',
  'archived',
  'projectId',
  'project',
  'publishedAt',
  'createdAt',
  'updatedAt',
] as const;
const FOR_AUTHORS = { include: [...FOR_ALL, 'authorId', 'author'] } as const;
const TEXT = ['title', 'content'] as const;

/** What a project's roles give those who write in the workspace. */
const inProjects = bundle((role) =>
  role
    .grant('read', 'project', { holding: ['reader'] })
    .grant('read', 'projectMember', { holding: ['reader'] })
    .grant('read', 'document', { holding: ['reader'], fields: FOR_AUTHORS })
    .grant('update', 'document', { holding: ['contributor'], fields: { include: TEXT } })
    .grant(['update', 'archive', 'restore'], 'project', { holding: ['lead'] })
    .grant(['create', 'delete'], 'projectMember', { holding: ['lead'] })
    .grant('update', 'projectMember', { holding: ['lead'], fields: { include: ['role'] } }),
);

export const permissions = {
  viewer: bundle((role) =>
    role
      .grant('read', 'document', { fields: { include: FOR_ALL } })
      .grant('read', 'project')
      .grant('read', 'projectMember'),
  ),
  author: bundle((role) =>
    role
      .use(inProjects)
      .grant('read', 'document', { when: isOwn, fields: FOR_AUTHORS })
      .grant(['create', 'update'], 'document', {
        when: isOwn,
        fields: { include: [...TEXT, 'projectId'] },
      }),
  ),
  editor: bundle((role) =>
    role
      .use(inProjects)
      .grant('read', 'document', { fields: { exclude: ['reviewComments'] } })
      .grant('read', 'document', { when: inReview, fields: { include: ['reviewComments'] } })
      .grant(['create', 'update'], 'document', {
        when: inDepartment,
        fields: { exclude: ['publishedAt'] },
      })
      .grant(['publish', 'archive', 'restore'], 'document', inDepartment)
      .grant('publish', 'document', { holding: ['lead'] })
      .grant('create', 'project'),
  ),
  admin: bundle((role) =>
    role.grant('*', 'document', {
      fields: { include: ['internalNotes'] },
    }),
  ),
};

/** A member's role holds on the project, and flows from there to its documents and its members. */
export const derivedRoles = PROJECT_ROLES.flatMap((name, rank) => [
  derive('projectMember', `own-${name}`, {
    when: (when) =>
      when
        .isOwner('resource.attributes.userId')
        .resourceAttr('role', 'in', PROJECT_ROLES.slice(0, rank + 1)),
  }),
  derive('project', name, { relation: 'members', fromRole: `own-${name}` }),
  derive('project', name, { when: (when) => when.isOwner() }),
  derive('document', name, { relation: 'project', fromRole: name }),
  derive('projectMember', name, { relation: 'project', fromRole: name }),
]);

/** A policy, because its denies must bind admins too. */
export const archive = policy('archive')
  .name('Nobody edits the archive')
  .rule('frozen', (rule) =>
    rule
      .deny()
      .on('update', 'archive', 'delete')
      .of('document', 'project')
      .when((when) => when.resourceAttr('archived', 'eq', true)),
  )
  .rule('unpublished', (rule) =>
    rule
      .deny()
      .on('publish')
      .of('document')
      .when((when) => when.resourceAttr('archived', 'eq', true)),
  )
  .rule('nothing-to-restore', (rule) =>
    rule
      .deny()
      .on('restore')
      .of('document', 'project')
      .when((when) => when.resourceAttr('archived', 'eq', false)),
  )
  .rule('documents-of-frozen-project', (rule) =>
    rule
      .deny()
      .on('create', 'update', 'publish', 'archive', 'restore', 'delete')
      .of('document')
      .when((when) => when.resourceAttr('project.archived', 'eq', true)),
  )
  .rule('members-of-frozen-project', (rule) =>
    rule
      .deny()
      .on('create', 'update', 'delete')
      .of('projectMember')
      .when((when) => when.resourceAttr('project.archived', 'eq', true)),
  )
  .build();
