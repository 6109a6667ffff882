import type { ReactNode } from 'react';
import { ButtonLink } from './button';

type Props = { path: string; query: Record<string, string | undefined>; nextCursor: string | null };

export function Pager({ path, query: { cursor, ...kept }, nextCursor }: Props): ReactNode {
  if (!cursor && !nextCursor) return null;
  return (
    <nav aria-label="Pages" className="flex justify-end gap-2">
      {cursor ? <ButtonLink href={{ pathname: path, query: kept }}>First page</ButtonLink> : null}
      {nextCursor && (
        <ButtonLink href={{ pathname: path, query: { ...kept, cursor: nextCursor } }}>
          Next page
        </ButtonLink>
      )}
    </nav>
  );
}
