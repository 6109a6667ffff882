import { RotateCcw } from 'lucide-react';
import type { ReactNode } from 'react';
import { Changes } from '@/components/console/changes';
import { Badge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { CardList } from '@/components/ui/card';
import { Page } from '@/components/ui/page';
import { Pager } from '@/components/ui/pager';
import type { Kind } from '@/lib/console/drafts';
import { nameOf } from '@/lib/console/drafts';
import { tenantPath } from '@/lib/tenants';
import { formatMoment } from '@/lib/time';
import type { Actor } from '@/server/access/actor';
import { listVersions } from '@/server/console/history';
import { overviewOf } from '@/server/console/overview';
import type { Query } from '@/server/http/page';
import { backTo } from './editing';

export async function historyPage(
  kind: Kind,
  actor: Actor,
  id: string,
  { cursor }: Query,
): Promise<ReactNode> {
  const { versions, latest } = await listVersions(
    actor,
    kind,
    id,
    cursor === undefined ? undefined : Number(cursor),
  );
  const shown = versions.flatMap(({ definition, previous }) => [definition, previous]);
  const { vocabulary, mayEdit } = await overviewOf(actor, kind, shown);
  const path = tenantPath(actor.tenant.slug, kind, id);
  const [named, oldest] = [shown.find((one) => one !== null), versions.at(-1)?.number ?? 1];
  const name = named ? nameOf(named) : id;

  return (
    <Page
      title={`History of ${name}`}
      description="Restoring a version shows what that would do, and saves it as a new one."
      back={versions[0]?.definition ? { href: path, label: name } : backTo(kind, actor)}
    >
      <CardList label="Versions">
        {versions.map(({ number, definition, previous, author, at }) => (
          <li key={number} className="grid grid-cols-1 gap-3">
            <div className="flex min-h-9 flex-wrap items-center gap-x-3 gap-y-1">
              <h2 className="font-medium">Version {number}</h2>
              {!definition && <Badge tone="danger">Deleted</Badge>}
              {definition && number === latest && <Badge tone="accent">In force</Badge>}
              <p className="wrap-anywhere min-w-0 flex-1 basis-40 text-muted">
                {author ?? 'Outside the console'} · {formatMoment(at)}
              </p>
              {definition && number !== latest && mayEdit(id) && (
                <ButtonLink
                  href={`${path}?from=${number}`}
                  aria-label={`Restore version ${number}`}
                >
                  <RotateCcw />
                  Restore
                </ButtonLink>
              )}
            </div>
            <Changes before={previous} after={definition} vocabulary={vocabulary} />
          </li>
        ))}
      </CardList>
      <Pager
        path={`${path}/history`}
        query={{ cursor }}
        nextCursor={oldest > 1 ? String(oldest - 1) : null}
      />
    </Page>
  );
}
