'use client';

import { createContext, type ReactNode, use } from 'react';
import type { Brand } from '@/lib/brand';

const BrandContext = createContext<Brand>({ name: '' });

/** The root layout gives it the product's name and logo, which no component may import. */
export function BrandProvider({ children, ...brand }: Brand & { children: ReactNode }): ReactNode {
  return <BrandContext value={brand}>{children}</BrandContext>;
}

export function useBrand(): Brand {
  return use(BrandContext);
}
