import type { Fields } from '@/gatehouse/react';
import {
  type Actor,
  db,
  forbidden,
  invalid,
  isStorable,
  normalizeIdentifier,
  Problem,
} from '@/gatehouse/server';
import { projectMembers, projects } from './models';

/** By email, since a project's lead may not be allowed to list the workspace's members. */
export async function addProjectMember(
  actor: Actor,
  { projectId = '', email = '', role }: Fields,
): Promise<void> {
  // First, so that only a lead learns which addresses belong to the workspace.
  const { actions } = await projects.abilitiesOn(actor, projectId);
  if (!actions.includes('update')) throw forbidden('update', 'project', true);

  const where = { tenantId: actor.tenant.id, user: { email: normalizeIdentifier(email) } };
  const member = isStorable(email) ? await db().membership.findFirst({ where }) : null;
  if (!member) throw invalid('email', `Nobody in ${actor.tenant.name} has that email.`);
  await projectMembers
    .create(actor, { projectId, userId: member.userId, role })
    .catch((error: unknown) => {
      const isThere = error instanceof Problem && error.code === 'conflict';
      throw isThere
        ? invalid(
            'email',
            'They are in this project already. Remove them first to change their role.',
          )
        : error;
    });
}
