'use client';

import { Menu } from '@base-ui/react/menu';
import { Check, ChevronsUpDown, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { PATHS } from '@/lib/auth/paths';
import { type TenantSummary, tenantPath } from '@/lib/tenants';
import { Avatar } from '../ui/avatar';
import { Link } from '../ui/link';

type Props = { current: TenantSummary; tenants: readonly TenantSummary[]; mayCreate: boolean };

const ITEM =
  'flex h-10 items-center gap-2.5 rounded-lg px-1.5 -outline-offset-2 data-highlighted:bg-wash';

export function TenantSwitcher({ current, tenants, mayCreate }: Props): ReactNode {
  return (
    <Menu.Root>
      <Menu.Trigger
        aria-label={`${current.name}, switch workspace`}
        className="flex h-10 min-w-0 max-w-full items-center gap-2.5 justify-self-start rounded-lg px-1.5 text-left hover:bg-wash data-popup-open:bg-wash"
      >
        <Avatar name={current.name} of="tenant" />
        <span className="flex-1 truncate font-semibold">{current.name}</span>
        <ChevronsUpDown className="size-4 shrink-0 text-muted" />
      </Menu.Trigger>
      <Menu.Portal>
        <Menu.Positioner align="start" sideOffset={6}>
          <Menu.Popup className="max-h-(--available-height) w-56 overflow-y-auto rounded-xl border bg-surface p-1.5 shadow-lg outline-none">
            <Menu.Group>
              <Menu.GroupLabel className="px-1.5 py-1 text-muted text-xs">
                Workspaces
              </Menu.GroupLabel>
              {tenants.map(({ slug, name }) => (
                <Menu.LinkItem
                  key={slug}
                  render={<Link href={tenantPath(slug)} />}
                  label={name}
                  closeOnClick={slug === current.slug}
                  aria-current={slug === current.slug || undefined}
                  className={ITEM}
                >
                  <Avatar name={name} of="tenant" />
                  <span className="flex-1 truncate font-medium">{name}</span>
                  {slug === current.slug && <Check className="size-4 text-accent" />}
                </Menu.LinkItem>
              ))}
            </Menu.Group>
            {mayCreate && (
              <Menu.LinkItem
                render={<Link href={PATHS.newWorkspace} />}
                className={`${ITEM} text-muted`}
              >
                <Plus className="mx-1.5 size-4" />
                New workspace
              </Menu.LinkItem>
            )}
          </Menu.Popup>
        </Menu.Positioner>
      </Menu.Portal>
    </Menu.Root>
  );
}
