import { type ActionState, type Fields, type FormAction, SENT_ALONG } from '@/lib/forms';
import { cookieName } from '@/server/http/cookie-names';
import { inRequest, type Jar } from '../next/request';
import { issueSession } from './sessions';

/** The hidden fields that `ActionForm` adds. */
type Along = Partial<Record<keyof typeof SENT_ALONG, string>>;

export type Submitted = ActionState & { redirect?: string };

/** Sends a form as `ActionForm` does. A redirect is given as `{ redirect }`. */
export function submit(
  jar: Jar,
  action: FormAction,
  fields: Fields,
  along: Along = {},
): Promise<Submitted> {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  for (const [name, value] of Object.entries(along))
    form.set(SENT_ALONG[name as keyof Along], value);
  return inRequest(jar, () => action({}, form)).catch((error) =>
    error.digest?.startsWith('NEXT_REDIRECT')
      ? { redirect: error.digest.split(';')[2] }
      : Promise.reject(error),
  );
}

export async function submitAs(
  user: { id: string },
  action: FormAction,
  fields: Fields,
  along?: Along,
): Promise<Submitted> {
  const { cookie } = await issueSession(user, 'cookie');
  return submit(new Map([[cookieName('session'), cookie?.token ?? '']]), action, fields, along);
}
