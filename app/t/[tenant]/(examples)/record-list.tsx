import type { ComponentProps, ReactNode } from 'react';
import type { PermissionMap } from '@/gatehouse/authz';
import { CardList, IssuedPermissions, Pager } from '@/gatehouse/react';
import type { ListPage as Page } from '@/gatehouse/server';

type Props<Item> = Omit<ComponentProps<typeof Pager>, 'nextCursor'> & {
  label: string;
  page: Page<Item> & { permissions?: PermissionMap };
  empty: ReactNode;
  children: (item: Item) => ReactNode;
};

/** A page of a guarded model's list, with the answers that came with its rows. */
export function RecordList<Item>({
  label,
  page,
  path,
  query,
  empty,
  children,
}: Props<Item>): ReactNode {
  const { items, nextCursor, permissions } = page;
  const rows = <CardList label={label}>{items.map(children)}</CardList>;
  const list = permissions ? <IssuedPermissions map={permissions}>{rows}</IssuedPermissions> : rows;
  return (
    <>
      {items.length === 0 ? empty : list}
      <Pager path={path} query={query} nextCursor={nextCursor} />
    </>
  );
}
