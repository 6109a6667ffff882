import { defineProduct } from '@/gatehouse/product';

/** Gatehouse's own tests see this in place of product/index.ts, so they pass under any product. */
export const product = defineProduct({
  name: 'Gatehouse',
  roles: [
    { id: 'viewer', name: 'Viewer', description: 'Reads.' },
    { id: 'author', name: 'Author', description: 'Writes their own.' },
    { id: 'editor', name: 'Editor', description: 'Edits for a department.', inherits: ['viewer'] },
  ],
  memberAttributes: { department: 'string' },
});
