import type { ReactNode } from 'react';
import { IssuerForm } from '@/components/admin/issuer-form';
import { Can } from '@/components/permissions/can';
import { Card, DetailsCard } from '@/components/ui/card';
import { ConfirmAction } from '@/components/ui/confirm-action';
import { Section } from '@/components/ui/page';
import { tenantPath } from '@/lib/tenants';
import type { Actor } from '@/server/access/actor';
import { getTenantIssuer } from '@/server/federation/tenant-issuer';
import { versionOf } from '@/server/versions';
import { removeIssuer, saveIssuer } from './actions';

export async function singleSignOn(actor: Actor): Promise<ReactNode> {
  const [{ saved, redirectUri }, { slug: tenant, name }] = [
    await getTenantIssuer(actor),
    actor.tenant,
  ];
  return (
    <Section title="Single sign-on">
      <p className="text-muted">
        Members and those who are invited can sign in through your own OpenID Connect provider. Such
        a sign-in opens {name} alone. Register this app there with the redirect URI below.
      </p>
      <DetailsCard
        details={{
          Status: saved ? `On, through ${saved.issuer}` : 'Off',
          'Redirect URI': redirectUri,
          'Members start at': saved && new URL(tenantPath(tenant), redirectUri).href,
        }}
      />
      <Can action="update" resource="securitySetting">
        <Card>
          <IssuerForm action={saveIssuer} saved={saved} version={versionOf(saved)} />
        </Card>
        {saved && (
          <ConfirmAction
            action={removeIssuer}
            version={versionOf(saved)}
            question="Switch single sign-on off?"
            consequence="Everyone who signed in through it is signed out, and must then sign in another way. Every member’s link to it is deleted."
            confirmLabel="Switch off"
          >
            Switch single sign-on off
          </ConfirmAction>
        )}
      </Can>
    </Section>
  );
}
