import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { TimeAgo } from '@/components/ui/time-ago';
import type { Document } from '@/server/examples/documents/service';

export function Byline({ document }: { document: Document }): ReactNode {
  const parts = [document.author?.name ?? 'A former member', document.department];
  return (
    <span className="text-muted">
      {parts.filter(Boolean).join(' · ')} · Updated <TimeAgo date={document.updatedAt} />
    </span>
  );
}

export function Status({ document }: { document: Document }): ReactNode {
  return document.status === 'published' ? (
    <Badge tone="accent">Published</Badge>
  ) : (
    <Badge>Draft</Badge>
  );
}
