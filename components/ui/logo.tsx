'use client';

import type { ReactNode } from 'react';
import { useBrand } from './brand';

/** The product's logo, or its name where it has none. */
export function Logo(): ReactNode {
  const { name, logo } = useBrand();
  if (!logo) return <span className="font-semibold text-accent text-xl">{name}</span>;
  return <img src={logo} alt={name} className="h-10 max-w-60 object-contain" />;
}
