import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import { Card, DetailsCard, Link, Page, TimeAgo, tenantPath } from '@/gatehouse/react';
import { documents } from '@/product/examples/documents/models';
import { Toolbar } from '../../toolbar';
import { actOnDocument } from '../actions';
import { Byline, Status } from '../byline';
import { includeProject } from '../fields';

export const metadata: Metadata = { title: 'Document' };

export default tenantPage<{ id: string }>(async ({ actor, params: { id } }) => {
  const [document, { actions }] = await Promise.all([
    documents.get(actor, id, { include: includeProject(actor) }),
    documents.abilitiesOn(actor, id),
  ]);
  const { title = 'Untitled', content, status, project, publishedAt } = document;
  const list = tenantPath(actor.tenant.slug, 'documents');
  const allowed = actions.filter((action) => action !== 'publish' || status !== 'published');

  return (
    <Page
      title={title}
      back={{ href: list, label: 'Documents' }}
      description={
        <p className="flex flex-wrap items-center gap-2">
          <Status document={document} />
          <Byline document={{ ...document, project: undefined }} />
        </p>
      }
      actions={
        <Toolbar
          action={actOnDocument}
          id={id}
          version={documents.versionOf(document)}
          kind="document"
          name={title}
          allowed={allowed}
          editHref={`${list}/${id}/edit`}
        />
      }
    >
      {content !== undefined && (
        <Card>
          <p className="wrap-anywhere max-w-prose whitespace-pre-wrap text-base leading-7">
            {content || <span className="text-muted">Nothing has been written here yet.</span>}
          </p>
        </Card>
      )}
      <DetailsCard
        details={{
          Project: project && (
            <Link
              href={tenantPath(actor.tenant.slug, 'projects', project.id)}
              className="rounded-sm underline"
            >
              {project.name ?? 'Untitled'}
            </Link>
          ),
          'First published': publishedAt && <TimeAgo date={publishedAt} />,
          'Review comments': document.reviewComments,
          'Internal notes': document.internalNotes,
        }}
      />
    </Page>
  );
});
