import { Car } from 'lucide-react';
import { defineCatalog } from '@/gatehouse/authz';
import { defineFeature } from '@/gatehouse/product';
import { seedFleet } from './seed';

const CRUD = ['read', 'create', 'update', 'delete'] as const;
const BOTH = ['locationId', 'car.locationId'] as const;

const { catalog, bundle, role } = defineCatalog({
  resources: {
    car: {
      actions: CRUD,
      attributes: { locationId: 'string' },
      fields: ['name', 'location.name', 'purchase'],
      restricted: ['purchase.price'],
      required: ['locationId', 'name'],
      relations: { parts: { resource: 'part', cardinality: 'many' } },
      locations: {
        read: 'locationId',
        create: 'locationId',
        update: 'locationId',
        delete: 'locationId',
      },
    },
    part: {
      actions: CRUD,
      attributes: { locationId: 'string', carId: 'string' },
      fields: ['name', 'location.name'],
      required: ['locationId', 'carId', 'name'],
      relations: { car: { resource: 'car', cardinality: 'one', key: 'carId' } },
      locations: {
        read: { or: BOTH },
        create: { and: BOTH },
        update: 'locationId',
        delete: { and: BOTH },
      },
    },
    location: {
      actions: ['read'],
      attributes: {},
      fields: ['name'],
      required: ['name'],
      locations: { read: 'none' },
    },
  },
});

const reading = bundle((one) =>
  one.grant('read', 'car').grant('read', 'part').grant('read', 'location'),
);
const pricing = bundle((one) =>
  one.grant(CRUD, 'car', { fields: { include: ['*', 'purchase.price'] } }),
);

export const fleetFeature = defineFeature({
  resources: catalog.resources,
  permissions: { viewer: reading, admin: pricing },
  roles: [
    role('mechanic')
      .name('Mechanic')
      .desc('Sees cars and looks after parts, at the locations where the role is held.')
      .use(reading)
      .grant(['create', 'update'], 'part')
      .build(),
    role('fleet-manager')
      .name('Fleet manager')
      .desc('Also buys and sells cars there, and sees their prices.')
      .inherits('mechanic')
      .use(pricing)
      .grant('delete', 'part')
      .build(),
  ],
  navigation: [{ label: 'Fleet', segment: 'fleet', icon: Car, resource: 'car' }],
  seed: seedFleet,
});
