/** All of an account that may leave the server. */
export type PublicUser = { id: string; email: string; name: string };
