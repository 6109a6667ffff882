'use server';

import { refresh } from 'next/cache';
import { addProjectMember } from '@/server/examples/documents/members';
import { projectMembers, projects } from '@/server/examples/documents/models';
import { tenantAction } from '@/server/http/action';
import { acting, saving } from '../record-actions';

export const saveProject = saving(projects, (id) => ['projects', id]);

export const actOnProject = acting(projects, 'projects');

export const addMember = tenantAction(async (actor, fields) => {
  await addProjectMember(actor, fields);
  refresh();
});

export const actOnMember = acting(projectMembers);
