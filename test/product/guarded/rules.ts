import { ASSET, DOC, PROJECT, SEAT, SEAT_ROLES } from './resources';

/** A condition on a record's attribute. */
export const is = (name, operator, value) => ({
  field: `resource.attributes.${name}`,
  operator,
  value,
});

const may = (actions, resource, terms) =>
  actions.split(' ').map((action) => ({ action, resource, ...terms }));

const own = { conditions: is('authorId', 'eq', '$subject.id') };
const nearby = { conditions: is('department', 'eq', '$subject.attributes.department') };
const but = (...exclude) => ({ fields: { exclude } });
const only = (...include) => ({ fields: { include } });
const forAuthors = but('department', 'reviewComments');

const throughSeats = [
  ...[PROJECT, SEAT].flatMap((type) => may('read', type, { holding: ['reader'] })),
  ...may('read', DOC, { holding: ['reader'], ...forAuthors }),
  ...may('update', DOC, { holding: ['contributor'], ...only('title', 'content') }),
  ...may('update', PROJECT, { holding: ['lead'] }),
  ...may('create delete', SEAT, { holding: ['lead'] }),
];

export const permissions = {
  viewer: [
    ...may('read', DOC, but('department', 'reviewComments', 'authorId', 'author')),
    ...[PROJECT, SEAT, ASSET, 'location'].flatMap((type) => may('read', type)),
  ],
  author: [
    ...throughSeats,
    ...may('read', DOC, { ...own, ...forAuthors }),
    ...may('create update', DOC, { ...own, ...only('title', 'content', 'projectId') }),
  ],
  editor: [
    ...throughSeats,
    ...may('read', DOC, but('reviewComments')),
    ...may('read', DOC, { conditions: is('status', 'eq', 'review'), ...only('reviewComments') }),
    ...may('create update', DOC, { ...nearby, ...but('publishedAt') }),
    ...may('publish', DOC, nearby),
    ...may('publish', DOC, { holding: ['lead'] }),
  ],
  admin: [...may('*', DOC, only('internalNotes')), ...may('*', ASSET, only('*', 'purchase.price'))],
};

/** A seat's role holds on its project, and from there on the project's documents and seats. */
export const derivedRoles = SEAT_ROLES.flatMap((role, rank) => {
  const isHeld = [
    is('userId', 'eq', '$subject.id'),
    is('role', 'in', SEAT_ROLES.slice(0, rank + 1)),
  ];
  return [
    { resource: SEAT, role: `own-${role}`, conditions: { all: isHeld } },
    { resource: PROJECT, role, relation: 'members', fromRole: `own-${role}` },
    { resource: PROJECT, role, conditions: is('ownerId', 'eq', '$subject.id') },
    ...[DOC, SEAT].map((resource) => ({ resource, role, relation: 'project', fromRole: role })),
  ];
});

const frozen = (id, resources, attribute) => ({
  ...{ id, effect: 'deny', priority: 0, resources },
  actions: resources.includes(SEAT)
    ? ['create', 'update', 'delete']
    : ['update', 'publish', 'delete'],
  conditions: is(attribute, 'eq', true),
});

export const archive = {
  id: 'archive',
  name: 'Nobody edits the archive',
  algorithm: 'deny-overrides',
  rules: [
    frozen('itself', [DOC], 'archived'),
    frozen('documents', [DOC], 'project.archived'),
    frozen('seats', [SEAT], 'project.archived'),
  ],
};
