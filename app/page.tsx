import type { ReactNode } from 'react';
import { Start } from '@/gatehouse/next';

/** The landing page. It is yours to change. A sign-in leads here by default. */
export default function Landing(): ReactNode {
  return <Start />;
}
