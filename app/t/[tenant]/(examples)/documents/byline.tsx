import type { ReactNode } from 'react';
import { Badge, TimeAgo } from '@/gatehouse/react';
import type { Shown } from '@/gatehouse/server';
import { STATUSES } from './fields';

type Props = { document: Shown<'document', 'project'> };

/** Any field may be hidden from the reader, so each part is there only if its field is. */
export function Byline({ document: { author, department, project, updatedAt } }: Props): ReactNode {
  const parts = [
    author === null ? 'A former member' : author?.name,
    department,
    project?.name,
  ].filter(Boolean);
  return (
    <span className="text-muted">
      {parts.join(' · ')}
      {updatedAt && (
        <>
          {parts.length > 0 && ' · '}Updated <TimeAgo date={updatedAt} />
        </>
      )}
    </span>
  );
}

export function Status({ document: { status, archived, project } }: Props): ReactNode {
  const [, label] = Object.entries(STATUSES).find(([value]) => value === status) ?? [];
  return (
    <>
      {label && <Badge tone={status === 'published' ? 'accent' : 'plain'}>{label}</Badge>}
      {(archived || project?.archived) && (
        <Badge>{archived ? 'Archived' : 'Project archived'}</Badge>
      )}
    </>
  );
}
