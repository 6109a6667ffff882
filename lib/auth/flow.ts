import type {
  PublicKeyCredentialCreationOptionsJSON,
  PublicKeyCredentialRequestOptionsJSON,
} from '@simplewebauthn/browser';
import type { FieldErrors, Fields } from '../forms';
import type { Ending } from './endings';
import type { Channel, Method } from './factors';
import type { PasswordRules } from './password-rules';
import type { Consent } from './policy';
import type { SessionSummary } from './session';
import type { SignupControl } from './signup-fields';

export type Transport = 'cookie' | 'token';

/** Expiry times are milliseconds since the Unix epoch. */
export type Tokens = {
  accessToken: string;
  accessExpiresAt: number;
  refreshToken: string;
  refreshExpiresAt: number;
};

/** What a browser keeps as cookies. A program sends them back as it starts a flow. */
export type DeviceTokens = { seen?: string; trusted?: string };

export type Option = { value: string; label: string; detail?: string };

/** What forms show. Each uses a few of these. */
export type StepData = {
  /** What was typed, apart from secrets. */
  values?: Fields;
  /** Why the form is shown. */
  reason?: string;
  /** Whose account it is about. */
  email?: string;
  offers?: { magicLink: boolean; recovery: boolean; signup: boolean };
  /** Others who can sign the user in. Only a page can go to one. */
  providers?: Option[];
  /** The name of the one that is being linked or unlinked. */
  provider?: string;
  asksUsername?: boolean;
  /** What there is to choose from. Send a `value` back as `choice`. */
  options?: Option[];
  method?: Method;
  hasOtherMethods?: boolean;
  /** For how many days the device can be trusted. */
  trustDays?: number;
  sent?: { to: string; hasLink?: boolean; isUncertain?: boolean; isRepeat: boolean };
  channel?: Channel;
  disclosure?: string;
  passkeyRequest?: PublicKeyCredentialRequestOptionsJSON;
  passkeyCreation?: PublicKeyCredentialCreationOptionsJSON;
  /** `qr` is an SVG path on a square of `size`. */
  totp?: { key: string; uri: string; qr: { size: number; path: string } };
  backupCodes?: string[];
  passwordRules?: PasswordRules;
  consents?: Omit<Consent, 'version'>[];
  sessions?: SessionSummary[];
  invitation?: { tenant: string; inviter: string; roles: string[] };
  /** What would be removed. */
  removing?: string[];
  /** What going on would cost, or what stands in its way. */
  warning?: string;
  /** The ways in that the account has just lost. */
  removed?: string[];
  /** What the product also asks of a new account. */
  fields?: SignupControl[];
  /** Why the flow cannot go on, in the product's own words. */
  ending?: Ending;
  /** Whatever a product's step shows in its own view. */
  custom?: Readonly<Record<string, unknown>>;
};

/** What the view of a form gets: what its step shows, what was typed, and what is wrong with that. */
export type StepViewProps = { data: StepData; values: Fields; errors: FieldErrors };

/** A form to show. */
export type FlowForm = { step: string; errors?: FieldErrors; message?: string; data?: StepData };

/** A form on a page. `isFresh`: sending it starts the run. `isUnchanged`: only the message is new. */
export type PageForm = FlowForm & { isFresh?: boolean; isUnchanged?: boolean; ticket?: Ticket };

/** Sent back with a form. `formKey` makes a retry known. The others say whose form it was. */
export type Ticket = { formKey: string; shownTo: string; run?: string };

/** Something that happened to the account while its owner was away. */
export type Notice = { code: 'refresh-reuse'; message: string };

export type FlowReply =
  | ({ status: 'pending'; token: string } & FlowForm)
  | { status: 'done'; redirect?: string; tokens?: Tokens; device?: DeviceTokens; notice?: Notice }
  | { status: 'aborted'; reason: string };
