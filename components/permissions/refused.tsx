'use client';

import { type ReactNode, useEffect } from 'react';
import { useOnReturn } from './on-return';
import { usePermissions } from './provider';

/** For a page that was refused: the link that led to it goes, and it opens once it is allowed. */
export function FollowPermissions(): ReactNode {
  const { refetch } = usePermissions();
  useEffect(() => void refetch(), [refetch]);
  useOnReturn(reloadIfAllowed);
  return null;
}

/** Next keeps a refusal on screen until the path changes, even through `router.refresh()`. */
async function reloadIfAllowed(): Promise<void> {
  const response = await fetch(window.location.href, { method: 'HEAD' }).catch(() => null);
  if (response?.ok) window.location.reload();
}
