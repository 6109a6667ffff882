'use client';

import { type ReactNode, useEffect } from 'react';
import { usePermissions } from './provider';

/** For a page that was refused: whatever link led to it should now go. */
export function RefetchPermissions(): ReactNode {
  const { refetch } = usePermissions();
  useEffect(() => void refetch(), [refetch]);
  return null;
}
