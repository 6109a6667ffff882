import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import {
  Badge,
  CardList,
  IssuedPermissions,
  Page,
  RecordForm,
  Section,
  tenantPath,
} from '@/gatehouse/react';
import { projectMembers, projects } from '@/product/examples/documents/models';
import { documentList } from '../../documents/document-list';
import { NewLink } from '../../record-row';
import { Toolbar } from '../../toolbar';
import { actOnProject, addMember } from '../actions';
import { MEMBER_FIELDS } from '../fields';
import { RemoveMember } from '../remove-member';

export const metadata: Metadata = { title: 'Project' };

export default tenantPage<{ id: string }>(async ({ actor, params: { id }, query }) => {
  const list = tenantPath(actor.tenant.slug, 'projects');
  const [path, filter] = [`${list}/${encodeURIComponent(id)}`, { projectId: id }];
  const [project, { actions }, members, documents] = await Promise.all([
    projects.get(actor, id),
    projects.abilitiesOn(actor, id),
    projectMembers.list(actor, { filter, limit: 100, permissions: true }),
    documentList(actor, {
      path,
      query,
      filter,
      whenEmpty: 'Choose this project when you write or edit a document.',
    }),
  ]);
  const { name = 'Untitled', description, archived, ownerId } = project;

  return (
    <Page
      title={name}
      back={{ href: list, label: 'Projects' }}
      description={
        <p className="flex flex-wrap items-center gap-2">
          {archived && <Badge>Archived</Badge>}
          {ownerId === actor.user.id && <Badge tone="accent">You own it</Badge>}
          {description}
        </p>
      }
      actions={
        <Toolbar
          action={actOnProject}
          id={id}
          version={projects.versionOf(project)}
          kind="project"
          name={name}
          allowed={actions}
          editHref={`${path}/edit`}
        />
      }
    >
      <Section title="Documents">
        {documents}
        <div className="flex justify-end empty:hidden">
          {!archived && (
            <NewLink
              resource="document"
              href={`${tenantPath(actor.tenant.slug, 'documents', 'new')}?project=${project.id}`}
            />
          )}
        </div>
      </Section>
      <Section title="Members">
        {members.items.length === 0 ? (
          <p className="text-muted">Nobody has been added. Whoever made the project leads it.</p>
        ) : (
          <IssuedPermissions map={members.permissions ?? {}}>
            <CardList label="Project members">
              {members.items.map((member) => (
                <li key={member.id} className="flex min-h-15 flex-wrap items-center gap-3">
                  <span className="wrap-anywhere flex-1 font-medium">{member.user?.name}</span>
                  <span className="text-muted capitalize">{member.role}</span>
                  <RemoveMember id={member.id} name={member.user?.name ?? 'member'} />
                </li>
              ))}
            </CardList>
          </IssuedPermissions>
        )}
        {members.nextCursor && <p className="text-muted">These are the newest 100.</p>}
      </Section>
      {actions.includes('update') && (
        <Section title="Add a member">
          <RecordForm
            action={addMember}
            fields={MEMBER_FIELDS}
            hidden={filter}
            submitLabel="Add to project"
          />
        </Section>
      )}
    </Page>
  );
});
