import { Pencil, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { ButtonLink, Can, TextLink } from '@/gatehouse/react';

type Resource = 'document' | 'project' | 'car' | 'part';

type Props = {
  resource: Resource;
  id: string;
  name: string | undefined;
  href?: string;
  editHref: string;
  badges?: ReactNode;
  children?: ReactNode;
};

/** A row of a `CardList`, with an edit link for those who may use it. */
export function RecordRow({
  resource,
  id,
  name = 'Untitled',
  href,
  editHref,
  badges,
  children,
}: Props): ReactNode {
  return (
    <li className="flex items-center gap-3">
      <div className="wrap-anywhere grid flex-1 justify-items-start gap-0.5">
        <div className="flex flex-wrap items-center gap-x-2 gap-y-0.5">
          {href ? (
            <TextLink href={href}>{name}</TextLink>
          ) : (
            <span className="font-medium">{name}</span>
          )}
          {badges}
        </div>
        <div className="text-muted empty:hidden">{children}</div>
      </div>
      <Can action="update" resource={resource} resourceId={id}>
        <ButtonLink look="icon" href={editHref} aria-label={`Edit ${name}`}>
          <Pencil />
        </ButtonLink>
      </Can>
    </li>
  );
}

export function NewLink({ resource, href }: { resource: Resource; href: string }): ReactNode {
  return (
    <Can action="create" resource={resource}>
      <ButtonLink look="primary" href={href}>
        <Plus />
        New {resource}
      </ButtonLink>
    </Can>
  );
}
