import { defineProduct } from '@/gatehouse/product';
import { documentsFeature } from './examples/documents/feature';
import { fleetFeature } from './examples/fleet/feature';

/** This file is yours, and no upgrade changes it. docs/make-it-yours.md has every option. */
export const product = defineProduct({
  name: 'Gatehouse',
  logo: '/icon.svg',

  // Every workspace has these, beside Admin. Features grant them permissions by their ids.
  roles: [
    { id: 'viewer', name: 'Viewer', description: 'Reads all work and changes nothing.' },
    {
      id: 'author',
      name: 'Author',
      description: 'Creates work, and reads and edits their own and what is shared with them.',
    },
    {
      id: 'editor',
      name: 'Editor',
      description: 'Creates, edits and publishes within their department.',
      inherits: ['viewer'],
    },
  ],
  memberAttributes: { department: 'string' },

  features: [documentsFeature, fleetFeature],
});
