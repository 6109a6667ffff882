/** @deprecated Now in server/audit-log/log.ts. */
export * from '../audit-log/log';
