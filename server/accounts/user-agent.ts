/** @deprecated Now in server/delivery/user-agent.ts. */
export * from '../delivery/user-agent';
