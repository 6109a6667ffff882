import { SCOPES } from '@/lib/auth/oauth';
import { product } from './definition';

/** Every OAuth scope that has words, each as what an app may then do. */
export const scopes: Readonly<Record<string, string>> = { ...SCOPES, ...product.scopes };
