export type Fields = Readonly<Record<string, string>>;

/** One message for each field that is wrong. */
export type FieldErrors = Readonly<Record<string, string>>;

/** Why a server action refused, with what was typed so that the form can show it again. */
export type ActionFailure = {
  status: number;
  /** As in the HTTP API's errors, such as `stale`. */
  code?: string;
  message: string;
  errors?: FieldErrors;
  values: Fields;
};

export type ActionState = { failure?: ActionFailure; result?: Fields };

export type FormAction<State = ActionState> = (previous: State, form: FormData) => Promise<State>;

/** The hidden fields that `ActionForm` adds. An action's `fields` do not have them. */
export const SENT_ALONG = {
  /** The `callerTag` of whom the page was made for. */
  caller: 'form:caller',
  /** The idempotency key, which stays the same until the form has been answered with success. */
  key: 'form:key',
  /** The version of what the form edits. */
  version: 'form:version',
} as const;

/** For a page's own requests, what `SENT_ALONG` is for its forms. */
export const CALLER_HEADER = 'Gatehouse-Caller';
export const KEY_HEADER = 'Idempotency-Key';

type Identified = { id: string };

/** Differs between a user and an operator who acts as them, and stays through a new sign-in. */
export function callerTag(caller: { user: Identified; impersonator?: Identified }): string {
  return caller.impersonator ? `${caller.user.id} by ${caller.impersonator.id}` : caller.user.id;
}

/** Not `randomUUID`, which a browser offers only over HTTPS. */
export function newIdempotencyKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

/** The refusals that say that what is saved is no longer what the form started from. */
export function isConflict(code: string | undefined): boolean {
  return code === 'stale' || code === 'idempotency_key_reused';
}

/** The form's text fields. Browsers send each line break as CRLF, whatever was typed. */
export function readFields(form: FormData): Fields {
  const entries = form instanceof FormData ? [...form] : [];
  return Object.fromEntries(
    entries.flatMap(([name, value]) =>
      typeof value === 'string' && !name.startsWith('$ACTION')
        ? [[name, value.replaceAll('\r\n', '\n')]]
        : [],
    ),
  );
}

/** Of the checkboxes whose names start with `prefix`, the rest of each ticked one's name. */
export function ticked(fields: Fields, prefix: string): string[] {
  return Object.keys(fields).flatMap((name) =>
    name.startsWith(prefix) ? name.slice(prefix.length) : [],
  );
}

/** Turns fields such as `purchase.price` into objects, one level deep. */
export function nestFields(fields: Fields): Record<string, string | Fields> {
  const nested = new Map<string, string | Fields>();
  for (const [path, value] of Object.entries(fields)) {
    const [name = '', ...rest] = path.split('.');
    const known = nested.get(name);
    nested.set(
      name,
      rest.length === 0
        ? value
        : { ...(typeof known === 'object' && known), [rest.join('.')]: value },
    );
  }
  return Object.fromEntries(nested);
}

export const SIGNED_OUT = 'You are signed out. Sign in again in another tab, then retry here.';

export const UNREACHABLE = 'The server did not answer. Check your connection and try again.';
