import { FileText, FolderKanban } from 'lucide-react';
import { defineFeature } from '@/gatehouse/product';
import { catalog } from './catalog';
import { archive, derivedRoles, permissions } from './rules';
import { seedDocuments } from './seed';

export const documentsFeature = defineFeature({
  resources: catalog.resources,
  permissions,
  derivedRoles,
  policies: [archive],
  navigation: [
    { label: 'Documents', segment: 'documents', icon: FileText, resource: 'document' },
    { label: 'Projects', segment: 'projects', icon: FolderKanban, resource: 'project' },
  ],
  seed: seedDocuments,
});
