/** @deprecated Now in server/access/last-operator.ts. */
export * from '../access/last-operator';
