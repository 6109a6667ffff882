import { useQuery } from '@tanstack/react-query';
import DataLoader from 'dataloader';
import type { PermissionMap } from '@/lib/authz';
import { apiPath } from '@/lib/tenants';
import { fetchAsPage } from '../ui/made-for';
import { hasUnsavedText } from '../ui/unsaved';

/** The server's limit for one request. */
const MAX_BATCH = 100;

export type RecordLoader = DataLoader<string, PermissionMap>;

export async function fetchPermissions(
  tenant: string,
  records: readonly string[],
  signal?: AbortSignal,
): Promise<PermissionMap> {
  const query =
    records.length > 0
      ? `?${new URLSearchParams(records.map((record) => ['record', record]))}`
      : '';
  const response = await fetchAsPage(apiPath(tenant, 'permissions') + query, {
    signal,
  });
  // Signed out, or in as someone else. That can be undone, so a gate must not take typed text away.
  const isAway = response.status === 401 || response.status === 409;
  if ((isAway && !hasUnsavedText()) || response.status === 404) return {};
  if (!response.ok) throw new Error(`Permissions did not load (${response.status}).`);
  return response.json();
}

/** Gathers the records that one render asks about into one request. */
export function recordLoader(tenant: string): RecordLoader {
  const load = async (records: readonly string[]): Promise<PermissionMap[]> => {
    const map = await fetchPermissions(tenant, records);
    return records.map(() => map);
  };
  return new DataLoader(load, {
    cache: false,
    maxBatchSize: MAX_BATCH,
    batchScheduleFn: (send) => setTimeout(send, 10),
  });
}

export const RECORD_QUERIES = ['record-permissions'];

/** The answers about a record named as `type:id`. Empty until they arrive, and without a record. */
export function useRecordPermissions(
  loader: RecordLoader,
  record: string | undefined,
): PermissionMap {
  const { data = {} } = useQuery({
    queryKey: [...RECORD_QUERIES, record],
    queryFn: () => loader.load(record ?? ''),
    enabled: record !== undefined,
    // Kept only while on screen, so that a page never starts from old answers.
    gcTime: 0,
    refetchOnWindowFocus: false,
    retry: false,
  });
  return data;
}
