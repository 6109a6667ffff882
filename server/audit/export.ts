/** @deprecated Now in server/audit-log/export.ts. */
export * from '../audit-log/export';
