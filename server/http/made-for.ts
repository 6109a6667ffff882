import { callerTag } from '@/lib/forms';
import type { Visitor } from '../caller';
import { Problem } from '../problem';

/**
 * Tabs share their cookies, so a page can outlive the caller that it was made for. `tag` is the page's
 * `callerTag`. It grants nothing, and a request without one is taken as it comes.
 */
export function requireMadeFor(caller: Visitor, tag: string | null | undefined): void {
  if (!tag || tag === callerTag(caller)) return;
  const now = caller.impersonator ? 'acting' : 'signed in';
  throw new Problem(
    'caller_changed',
    `You are now ${now} as ${caller.user.name}, and this page was opened before that. Nothing was saved. Switch back in another tab and retry here, or reload the page.`,
  );
}
