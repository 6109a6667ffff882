'use server';

import { documents } from '@/server/examples/documents/models';
import { acting, saving } from '../record-actions';

export const saveDocument = saving(
  documents,
  (id) => ['documents', id],
  // The control holds only a day, so sending it unchanged would cut off the time.
  ({ publishedAt, shownDay, ...fields }) =>
    publishedAt === shownDay ? fields : { ...fields, publishedAt },
);

export const actOnDocument = acting(documents, 'documents');
