import type { Budget, CredentialPolicy } from '@/lib/auth/config';
import type { Policy } from '@/lib/auth/policy';
import type { Attributes } from '@/lib/authz';
import type { KnownUser, Resolver, Situation } from '../config/situation';
import type { Message } from '../delivery/message';
import type { Step } from '../flows/define';
import type { Provider } from '../settings/provider';

type OfUser = Situation & { user: KnownUser };

/**
 * They run in the transaction of what they tell of, and undo it by throwing. `deliver` runs outside
 * any, as does `inferRoles` for a bulk invitation and its preview.
 */
export type Hooks = {
  /** Gives the attributes of an account that is about to be made. */
  prepareUser?(
    account: { email: string; name: string },
    situation: Situation,
  ): Attributes | Promise<Attributes>;
  onUserCreated?(situation: OfUser): unknown;
  onSignIn?(situation: OfUser): unknown;
  onPasswordChanged?(situation: OfUser): unknown;
  beforeUserDeleted?(situation: OfUser): unknown;
  /** Gives more roles for an invitation. The inviter must be able to hand these out too. */
  inferRoles?(invitee: { email: string }, situation: OfUser): string[] | Promise<string[]>;
  /** Sends in place of SMTP and the SMS service. It is called again until it does not throw. */
  deliver?(message: Message): Promise<unknown>;
};

/** Goes before the step of that id, in each flow that has one or in those named. */
export type AddedStep = { step: Step; before: string; flows?: readonly string[] };

export type AuthConfig = CredentialPolicy & {
  flows: {
    lifetime: number;
    /** Also of the link that comes with a code. */
    codeLifetime: number;
    /** How far an authenticator's clock may be off. At 0 a code works in its own 30 seconds alone. */
    totpTolerance: number;
  };
  /** How many devices an account recognises, and for how long after their last sign-in. */
  devices: { remembered: number; lifetime: number };
  attempts: {
    /** Wrong passwords and codes for one account. The devices that it recognises share as many again. */
    perAccount: Budget;
    /** Forms submitted from one client address. Leave room for an office behind it. */
    perAddress: Budget;
    /** Refreshes of one session. Each stores a pair of tokens. */
    refreshes: Budget;
    messagesPerAddress: Budget;
    /** Counted apart for each occasion, so that a stranger cannot use up a user's codes. */
    messagesPerRecipient: Budget;
    /** Invitations that one user sends from files. */
    bulkInvitations: Budget;
    /** Denials of one user in one tenant that the audit log takes. Further ones are still denied. */
    loggedDenials: Budget;
  };
  policy: { [Name in keyof Policy]: Resolver<Policy[Name]> };
  /** Beside those of the settings. */
  providers: readonly Provider[];
  /** How long ago a user may last have signed in at that provider. It must then give `auth_time`. */
  providerMaxAge?(providerId: string): number | undefined;
  hooks: Hooks;
  steps: readonly AddedStep[];
};
