import { Clock, Copy } from 'lucide-react';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import type { EditorProps } from '@/components/console/editor/editor';
import { Editor } from '@/components/console/editor/editor';
import { Views } from '@/components/console/editor/views';
import { Inheritance } from '@/components/console/inheritance';
import { Inherited, Matrix } from '@/components/console/matrix';
import { Statements } from '@/components/console/statement';
import { ButtonLink } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Page, Section } from '@/components/ui/page';
import { withQuery } from '@/lib/auth/paths';
import { LIMITS } from '@/lib/authz/limits';
import type { Definition, Kind } from '@/lib/console/drafts';
import { blank, freeId, isPolicy, KINDS, nameOf } from '@/lib/console/drafts';
import { ancestorsOf } from '@/lib/console/matrix';
import { tenantPath } from '@/lib/tenants';
import { capitalized } from '@/lib/text';
import { type Actor, forbidden } from '@/server/access/actor';
import { listVersions, openDefinition } from '@/server/console/history';
import type { Overview } from '@/server/console/overview';
import { countHolders, overviewOf, takenIds } from '@/server/console/overview';
import type { Query } from '@/server/http/page';

type Given = Pick<EditorProps, 'id' | 'opened' | 'start' | 'source' | 'startsInReview'>;

/** With `?copy=`, it starts from another. */
export async function newPage(kind: Kind, actor: Actor, { copy }: Query): Promise<ReactNode> {
  const model = copy === undefined ? null : (await openDefinition(actor, kind, copy)).definition;
  const overview = await overviewOf(actor, kind, [model]);
  if (!overview.mayEdit()) throw forbidden('edit', KINDS[kind]);
  const name = model && `Copy of ${nameOf(model)}`.slice(0, LIMITS.nameLength);
  const start =
    model && name
      ? { ...model, name, id: freeId(name, KINDS[kind], await takenIds(actor, kind)) }
      : blank(kind);
  return (
    <Page title={`New ${KINDS[kind]}`} back={backTo(kind, actor)}>
      {
        await editor(kind, actor, overview, {
          opened: { definition: null, basis: '' },
          start,
          source: copy,
          startsInReview: false,
        })
      }
    </Page>
  );
}

/** With `?from=`, it previews going back to that version. */
export async function editPage(
  kind: Kind,
  actor: Actor,
  id: string,
  { from }: Query,
): Promise<ReactNode> {
  const opened = await openDefinition(actor, kind, id);
  const path = (...segments: string[]): string => tenantPath(actor.tenant.slug, kind, ...segments);
  const earlier =
    from === undefined
      ? undefined
      : (await listVersions(actor, kind, id, Number(from))).versions[0];
  const start = earlier?.definition ?? opened.definition ?? redirect(path(id, 'history'));
  const overview = await overviewOf(actor, kind, [start, opened.definition]);
  const isOwn = opened.origin === 'own';
  const why = isOwn
    ? 'You can read it, but not change it.'
    : 'It is built in, so it cannot be changed here.';
  const mayEdit = isOwn && overview.mayEdit(id);

  return (
    <Page
      title={nameOf(start)}
      description={
        mayEdit
          ? earlier && `Going back to version ${earlier.number}.`
          : `${start.description ?? ''} ${why}`
      }
      back={backTo(kind, actor)}
      actions={
        <div className="flex gap-2 empty:hidden">
          {overview.mayEdit() && opened.definition && (
            <ButtonLink href={withQuery(path('new'), { copy: id })}>
              <Copy />
              Make a copy
            </ButtonLink>
          )}
          {isOwn && (
            <ButtonLink href={path(id, 'history')}>
              <Clock />
              History
            </ButtonLink>
          )}
        </div>
      }
    >
      {mayEdit ? (
        await editor(kind, actor, overview, {
          id,
          opened,
          start,
          source: from,
          startsInReview: earlier !== undefined,
        })
      ) : (
        <ReadOnly kind={kind} definition={opened.definition ?? start} overview={overview} />
      )}
    </Page>
  );
}

async function editor(
  kind: Kind,
  actor: Actor,
  { vocabulary, roles }: Overview,
  given: Given,
): Promise<ReactNode> {
  const { id, source } = given;
  const holders = kind === 'roles' && id ? ((await countHolders(actor)).get(id) ?? 0) : 0;
  return (
    <Editor
      key={`${id}/${source}`}
      {...{ ...given, kind, vocabulary, roles, holders }}
      takenIds={id ? [] : await takenIds(actor, kind)}
    />
  );
}

function ReadOnly({
  kind,
  definition,
  overview: { roles, vocabulary },
}: {
  kind: Kind;
  definition: Definition;
  overview: Overview;
}): ReactNode {
  const role = isPolicy(definition) ? undefined : definition;
  return (
    <Views kind={kind} value={definition}>
      {role && (
        <Section title="What it allows">
          <Matrix {...{ role, roles, vocabulary }} />
          <Inheritance roles={[...ancestorsOf(role, roles), role]} current={role.id} />
        </Section>
      )}
      <Section title="Rules">
        <Card>
          <Statements {...{ definition, vocabulary }} />
        </Card>
        {role && <Inherited {...{ role, roles, vocabulary }} />}
      </Section>
    </Views>
  );
}

export function backTo(kind: Kind, { tenant }: Actor): { href: string; label: string } {
  return { href: tenantPath(tenant.slug, kind), label: capitalized(kind) };
}
