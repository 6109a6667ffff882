import type { ReactNode } from 'react';
import { type ApiKeySummary, byResource, type KeyAbility, permissionName } from '@/lib/api-keys';
import { plural } from '@/lib/text';
import { Badge } from '../ui/badge';
import { TimeAgo } from '../ui/time-ago';

type Props = { apiKey: ApiKeySummary; abilities: readonly KeyAbility[] };

export function KeyRow({ apiKey, abilities }: Props): ReactNode {
  const { name, prefix, permissions, maker, expiresAt, lastUsedAt } = apiKey;
  const isExpired = expiresAt <= Date.now();
  const given = abilities.filter((ability) => permissions.includes(permissionName(ability)));
  return (
    <div className="wrap-anywhere grid min-w-0 flex-1 basis-56 grid-cols-1 gap-1">
      <p className="flex flex-wrap items-center gap-x-2">
        <span className="font-medium">{name}</span>
        <code className="text-muted text-xs">{prefix}…</code>
        {isExpired && <Badge>Expired</Badge>}
      </p>
      <p className="text-muted">
        Made by {maker.name}
        {' · '}
        {lastUsedAt === null ? (
          'Never used'
        ) : (
          <>
            Last used <TimeAgo date={new Date(lastUsedAt)} />
          </>
        )}
        {' · '}
        {isExpired ? 'Expired' : 'Expires'} <TimeAgo date={new Date(expiresAt)} />
      </p>
      <ul aria-label="Permissions" className="mt-1 flex flex-wrap gap-1.5">
        {byResource(given).map(([resource, some]) => (
          <li
            key={resource}
            className="rounded-md bg-wash px-2 py-0.5 text-muted text-xs first-letter:uppercase"
          >
            <span className="font-medium text-ink">{plural(resource)}:</span>{' '}
            {some.map(({ action }) => action).join(', ')}
          </li>
        ))}
      </ul>
    </div>
  );
}
