'use server';

import { refresh } from 'next/cache';
import { tenantAction } from '@/gatehouse/next';
import { addProjectMember } from '@/product/examples/documents/members';
import { projectMembers, projects } from '@/product/examples/documents/models';
import { acting, saving } from '../record-actions';

export const saveProject = saving(projects, (id) => ['projects', id]);

export const actOnProject = acting(projects, 'projects');

export const addMember = tenantAction(async (actor, fields) => {
  await addProjectMember(actor, fields);
  refresh();
});

export const actOnMember = acting(projectMembers);
