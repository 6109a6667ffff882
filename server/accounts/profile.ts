/** @deprecated Now in server/self-service/profile.ts. */
export * from '../self-service/profile';
