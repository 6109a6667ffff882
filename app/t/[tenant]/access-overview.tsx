import { ShieldOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { AbilityList } from '@/components/admin/ability-list';
import { RoleList } from '@/components/admin/role-list';
import { EmptyState } from '@/components/ui/empty-state';
import { Section } from '@/components/ui/page';
import type { Actor } from '@/server/access/actor';
import { describeAccess } from '@/server/access/summary';

export async function AccessOverview({ actor }: { actor: Actor }): Promise<ReactNode> {
  const { roles, resources } = await describeAccess(actor);
  if (roles.length === 0) {
    return (
      <EmptyState icon={<ShieldOff />} title="You have no role here">
        Ask an admin of {actor.tenant.name} to give you one.
      </EmptyState>
    );
  }
  return (
    <>
      <Section title="Your roles">
        <RoleList roles={roles} />
      </Section>
      <Section title="What you can do">
        <AbilityList resources={resources} />
      </Section>
    </>
  );
}
