/** @deprecated Now in server/credentials/notices.ts. */
export * from '../credentials/notices';
