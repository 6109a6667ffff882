import { FileText, Pencil, Plus } from 'lucide-react';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { Can } from '@/components/permissions/can';
import { IssuedPermissions } from '@/components/permissions/issued';
import { ButtonLink } from '@/components/ui/button';
import { CardList } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Link } from '@/components/ui/link';
import { Page } from '@/components/ui/page';
import { Pager } from '@/components/ui/pager';
import { tenantPath } from '@/lib/tenants';
import { recordPermissions } from '@/server/access/permission-maps';
import { type Document, listDocuments } from '@/server/examples/documents/service';
import { Byline, Status } from './byline';

export const metadata: Metadata = { title: 'Documents' };

export default tenantPage(async ({ actor, query }) => {
  const { items, nextCursor } = await listDocuments(actor, query);
  const path = tenantPath(actor.tenant.slug, 'documents');

  return (
    <Page
      title="Documents"
      description={`Everything that you can read in ${actor.tenant.name}, newest first.`}
      actions={
        <Can action="create" resource="document">
          <ButtonLink look="primary" href={`${path}/new`}>
            <Plus />
            New document
          </ButtonLink>
        </Can>
      }
    >
      {items.length === 0 ? (
        <EmptyState icon={<FileText />} title="No documents to show">
          Documents appear here when your roles let you read them.
        </EmptyState>
      ) : (
        <IssuedPermissions map={recordPermissions(actor, 'document', items)}>
          <CardList label="Documents">
            {items.map((document) => (
              <Row key={document.id} document={document} href={`${path}/${document.id}`} />
            ))}
          </CardList>
        </IssuedPermissions>
      )}
      <Pager path={path} query={query} nextCursor={nextCursor} />
    </Page>
  );
});

function Row({ document, href }: { document: Document; href: string }): ReactNode {
  return (
    <li className="flex items-center gap-3">
      <div className="wrap-anywhere grid flex-1 justify-items-start gap-0.5">
        <div className="flex flex-wrap items-center gap-x-2 gap-y-0.5">
          <Link href={href} className="rounded-sm font-medium hover:underline">
            {document.title}
          </Link>
          <Status document={document} />
        </div>
        <Byline document={document} />
      </div>
      <Can action="update" resource="document" resourceId={document.id}>
        <ButtonLink look="icon" href={`${href}/edit`} aria-label={`Edit ${document.title}`}>
          <Pencil />
        </ButtonLink>
      </Can>
    </li>
  );
}
