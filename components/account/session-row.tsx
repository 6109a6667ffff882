import { Laptop, Smartphone, Tablet, Terminal } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SessionSummary } from '@/lib/auth/session';
import type { FormAction } from '@/lib/forms';
import { Badge } from '../ui/badge';
import { TimeAgo } from '../ui/time-ago';
import { EndSession } from './end-session';

const ICONS = { computer: Laptop, phone: Smartphone, tablet: Tablet, program: Terminal };

export function SessionRow({
  session,
  end,
}: {
  session: SessionSummary;
  end?: FormAction;
}): ReactNode {
  const { id, device, deviceType, address, createdAt, lastSeenAt, isCurrent } = session;
  const Icon = ICONS[deviceType];
  const details = (
    <div className="flex min-w-0 flex-1 items-center gap-3">
      <span className="grid size-9 shrink-0 place-items-center rounded-lg bg-wash text-muted max-sm:hidden">
        <Icon className="size-4.5" />
      </span>
      <div className="wrap-anywhere min-w-0">
        <p className="flex flex-wrap items-center gap-x-2">
          <span className="font-medium">{device}</span>
          {isCurrent && <Badge tone="accent">This device</Badge>}
        </p>
        <p className="text-muted">
          {isCurrent ? (
            'Active now'
          ) : (
            <>
              Last seen <TimeAgo date={new Date(lastSeenAt)} />
            </>
          )}
          {' · '}Signed in <TimeAgo date={new Date(createdAt)} />
          {address && ` · Connected from ${address}`}
        </p>
      </div>
    </div>
  );
  return (
    <li>
      {isCurrent || !end ? (
        details
      ) : (
        <EndSession action={end} id={id} device={device}>
          {details}
        </EndSession>
      )}
    </li>
  );
}
