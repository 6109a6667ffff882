import type { FieldErrors, Fields } from '../forms';

export type Transport = 'cookie' | 'token';

/** Expiry times are milliseconds since the Unix epoch. */
export type Tokens = {
  accessToken: string;
  accessExpiresAt: number;
  refreshToken: string;
  refreshExpiresAt: number;
};

/** A form to show. `data.values` holds what was typed, apart from secrets. */
export type FlowForm = {
  step: string;
  errors?: FieldErrors;
  message?: string;
  data?: { values?: Fields };
};

/** Something that happened to the account while its owner was away. */
export type Notice = { code: 'refresh-reuse'; message: string };

export type FlowReply =
  | ({ status: 'pending'; token: string } & FlowForm)
  | { status: 'done'; redirect?: string; tokens?: Tokens; notice?: Notice }
  | { status: 'aborted'; reason: string };
