'use client';

import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import {
  createContext,
  type ReactNode,
  use,
  useCallback,
  useEffect,
  useMemo,
  useState,
} from 'react';
import type { PermissionMap } from '@/lib/authz';

type Permissions = {
  tenant: string;
  map: PermissionMap;
  /** Fetches the tenant's map again. */
  refetch: () => Promise<unknown>;
  /** Also renders the page again, for its rows and the answers about them. */
  refresh: () => Promise<void>;
};

type Props = { tenant: string; issued: PermissionMap; children: ReactNode };

const Context = createContext<Permissions | null>(null);

/**
 * Starts from the map that the server rendered with, so the first paint is already right.
 * Give it a `key` of user and tenant: its cache must not outlive either.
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
  const { data: map, refetch } = useQuery({
    queryKey: ['permissions', tenant],
    queryFn: ({ signal }) => fetchPermissions(tenant, signal),
    initialData: issued,
    // Back can bring an old render of a tenant, with its old map.
    refetchOnMount: 'always',
    refetchOnWindowFocus: false,
    retry: false,
  });

  const refresh = useCallback(async () => {
    const { isSuccess } = await refetch();
    // A new render may be a refusal or the sign-in page, which would take typed text with it.
    if (isSuccess && !document.querySelector('form[data-unsaved]')) router.refresh();
  }, [refetch, router]);
  useOnReturn(refresh);

  const value = useMemo(() => ({ tenant, map, refetch, refresh }), [tenant, map, refetch, refresh]);
  return <Context value={value}>{children}</Context>;
}

async function fetchPermissions(tenant: string, signal: AbortSignal): Promise<PermissionMap> {
  const response = await fetch(`/api/t/${encodeURIComponent(tenant)}/permissions`, { signal });
  // Signed out, or no longer a member: nothing is allowed.
  if (response.status === 401 || response.status === 404) return {};
  if (!response.ok) throw new Error(`Permissions did not load (${response.status}).`);
  return response.json();
}

/** react-query's own listener sees a change of tab, but not one between two visible windows. */
function useOnReturn(listener: () => unknown): void {
  useEffect(() => {
    const listening = new AbortController();
    let timer: number | undefined;
    const onReturn = (): void => {
      // A change of tab fires both events.
      window.clearTimeout(timer);
      if (document.visibilityState === 'visible') timer = window.setTimeout(listener, 50);
    };
    for (const type of ['focus', 'visibilitychange']) {
      window.addEventListener(type, onReturn, { signal: listening.signal });
    }
    return () => {
      listening.abort();
      window.clearTimeout(timer);
    };
  }, [listener]);
}
