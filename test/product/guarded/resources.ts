export const DOC = 'gatehouseDoc';
export const PROJECT = 'gatehouseProject';
export const SEAT = 'gatehouseSeat';
export const ASSET = 'gatehouseAsset';

/** Each includes those after it. */
export const SEAT_ROLES = ['lead', 'contributor', 'reader'];

const words = (text) => text.split(' ');
const texts = (names) => Object.fromEntries(words(names).map((name) => [name, 'string']));
const one = (resource, key) => ({ resource, cardinality: 'one', key });
const many = (resource) => ({ resource, cardinality: 'many' });

const CRUD = words('read create update delete');
const NEVER_NULL = words('title content reviewComments internalNotes createdAt updatedAt');

export const resources = {
  [DOC]: {
    actions: words('read create update publish archive restore delete'),
    attributes: { ...texts('authorId projectId department status'), archived: 'boolean' },
    fields: [...NEVER_NULL, 'author.name', 'publishedAt'],
    required: [...NEVER_NULL, 'status', 'archived'],
    restricted: ['internalNotes'],
    relations: { project: one(PROJECT, 'projectId') },
    roles: SEAT_ROLES,
  },
  [PROJECT]: {
    actions: CRUD,
    attributes: { ownerId: 'string', archived: 'boolean' },
    fields: words('name description'),
    required: words('name description archived'),
    relations: { members: many(SEAT), documents: many(DOC) },
    roles: SEAT_ROLES,
  },
  [SEAT]: {
    actions: CRUD,
    attributes: texts('projectId userId role'),
    required: words('projectId userId role'),
    relations: { project: one(PROJECT, 'projectId') },
    roles: SEAT_ROLES.flatMap((role) => [role, `own-${role}`]),
  },
  [ASSET]: {
    actions: CRUD,
    attributes: texts('locationId wholeId'),
    fields: words('name purchase'),
    required: words('name locationId'),
    restricted: ['purchase.price'],
    relations: { whole: one(ASSET, 'wholeId'), parts: many(ASSET) },
    locations: {
      ...Object.fromEntries(CRUD.map((action) => [action, 'locationId'])),
      read: { or: ['locationId', 'whole.locationId'] },
    },
  },
  location: { actions: ['read'], attributes: {}, fields: ['name'], locations: { read: 'none' } },
};
