export type Budget = { limit: number; window: number };

export type AuthConfig = {
  session: {
    /** A session ends this long after sign-in, however much it is used. */
    lifetime: number;
    /** It also ends after this long without a request. */
    idle: number;
  };
  tokens: {
    accessLifetime: number;
    /** A used refresh token still works this long, for clients that race or retry. */
    refreshGrace: number;
  };
  flows: { lifetime: number };
  attempts: {
    /** Wrong guesses against one account, from anywhere. */
    perAccount: Budget;
    /** Forms submitted from one client address. Leave room for an office behind it. */
    perAddress: Budget;
  };
};
