'use client';

import { QueryClient, QueryClientProvider, useQuery, useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { createContext, type ReactNode, use, useCallback, useMemo, useState } from 'react';
import type { PermissionMap } from '@/lib/authz';
import { FormPlace } from '../ui/action-form';
import { hasUnsavedText } from '../ui/unsaved';
import { fetchPermissions, RECORD_QUERIES, type RecordLoader, recordLoader } from './fetching';
import { useOnReturn } from './on-return';

type Permissions = {
  tenant: string;
  map: PermissionMap;
  records: RecordLoader;
  /** Fetches the tenant's map again. */
  refetch: () => Promise<unknown>;
  /** Also renders the page again, for its rows and the answers about them. */
  refresh: () => Promise<void>;
};

type Props = { tenant: string; issued: PermissionMap; children: ReactNode };

const Context = createContext<Permissions | null>(null);

/**
 * Starts from the map that the server rendered with, so the first paint is already right.
 * Give it the tenant as its `key`, inside a `PageFor` the user: its cache must not outlive either.
 */
export function PermissionsProvider(props: Props): ReactNode {
  const [client] = useState(() => new QueryClient());
  return (
    <QueryClientProvider client={client}>
      <LivePermissions {...props} />
    </QueryClientProvider>
  );
}

export function usePermissions(): Permissions {
  const permissions = use(Context);
  if (!permissions) throw new Error('Permissions are known only inside a PermissionsProvider.');
  return permissions;
}

/** The slug of the tenant that the page is in. */
export function useTenant(): string {
  return usePermissions().tenant;
}

function LivePermissions({ tenant, issued, children }: Props): ReactNode {
  const router = useRouter();
  const client = useQueryClient();
  const [records] = useState(() => recordLoader(tenant));
  const { data: map, refetch } = useQuery({
    queryKey: ['permissions', tenant],
    queryFn: ({ signal }) => fetchPermissions(tenant, [], signal),
    initialData: issued,
    // Back can bring an old render of a tenant, with its old map.
    refetchOnMount: 'always',
    refetchOnWindowFocus: false,
    retry: false,
  });

  const refresh = useCallback(async () => {
    void client.invalidateQueries({ queryKey: RECORD_QUERIES });
    const { isSuccess } = await refetch();
    // A new render may be a refusal or the sign-in page, which would take typed text with it.
    if (isSuccess && !hasUnsavedText()) router.refresh();
  }, [client, refetch, router]);
  useOnReturn(refresh);

  const value = useMemo(
    () => ({ tenant, map, records, refetch, refresh }),
    [tenant, map, records, refetch, refresh],
  );
  return (
    <Context value={value}>
      <FormPlace value={value}>{children}</FormPlace>
    </Context>
  );
}
