/** @deprecated Now in gatehouse/product.ts. */
export type { AddedStep, AuthConfig, Hooks } from '../definition/auth-config';
/** @deprecated Now in gatehouse/product.ts. */
export type { KnownUser, Resolver, Situation } from './situation';
