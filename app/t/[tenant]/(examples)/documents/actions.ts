'use server';

import { documents } from '@/product/examples/documents/models';
import { acting, saving } from '../record-actions';

export const saveDocument = saving(documents, (id) => ['documents', id]);

export const actOnDocument = acting(documents, 'documents');
