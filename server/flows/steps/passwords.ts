import { z } from 'zod';
import { password } from '@/lib/auth/password';
import { type PasswordRules, passwordRules } from '@/lib/auth/password-rules';
import { forgiveGuesses, unlock } from '../../accounts/lockout';
import { faultOf, savePassword } from '../../accounts/new-password';
import { hashPassword, verifyPassword } from '../../accounts/passwords';
import { credentials } from '../../credentials';
import { product } from '../../product/definition';
import {
  defineForm,
  type FlowContext,
  type Proceed,
  proceed,
  type Retry,
  retry,
  type Task,
} from '../define';

export async function rulesFor(context: FlowContext): Promise<PasswordRules> {
  const { email, name, username } =
    context.state.userId === undefined ? context.state : await context.account();
  const { contextWords } = await context.policy('password');
  const words = [email, name, username, product.name, contextWords].flatMap((word) => word ?? []);
  return passwordRules((await context.policy('mfa')).isRequired, words);
}

/** Gives its hash, or the form again with what is wrong. */
export async function judgePassword(chosen: string, context: FlowContext): Promise<string | Retry> {
  const fault = await faultOf(
    chosen,
    await rulesFor(context),
    (await context.policy('password')).breaches,
  );
  if (fault) return retry({ errors: { password: fault } });

  // Not in a recovery, where it would tell someone without the password what it was.
  const isChange = context.state.userId !== undefined && !context.state.isRecovering;
  if (isChange && (await verifyPassword((await context.account()).passwordHash, chosen))) {
    return retry({
      errors: { password: 'That is your current password. Choose a different one.' },
    });
  }
  return hashPassword(chosen);
}

export async function liftsLock(context: FlowContext): Promise<boolean> {
  return context.state.isRecovering === true && (await context.policy('lockout')) !== 'admin-only';
}

export async function changePasswordTo(
  chosen: string,
  context: FlowContext,
): Promise<Proceed | Retry> {
  const judged = await judgePassword(chosen, context);
  return typeof judged === 'string' ? proceed({}, replacingPassword(judged)) : judged;
}

function replacingPassword(passwordHash: string): Task {
  return async (context) => {
    const [user, { tx, client, state }] = [await context.account(), context];
    const endsOthers =
      state.isRecovering || (await context.policy('password')).changeEndsOtherSessions;
    if (await liftsLock(context)) await unlock(tx, user.id, { user, client });
    await forgiveGuesses(tx, user.id, state.isRecovering ? 'all' : 'passwords');
    const stamp = await savePassword(user, passwordHash, await context.situation());
    const cause = {
      reason: 'password-changed',
      by: { user, client },
      except: state.sessionId,
    } as const;
    if (endsOthers) await credentials().revokeAll(user.id, cause, tx);
    return proceed({
      stamp,
      news: endsOthers ? 'password-changed-everywhere' : 'password-changed',
    });
  };
}

export const renewPassword = defineForm({
  id: 'renew-password',
  view: 'set-password',
  when: reasonToRenew,
  async show(context) {
    return {
      reason: await reasonToRenew(context),
      email: (await context.account()).email,
      passwordRules: await rulesFor(context),
    };
  },
  input: z.object({ password }),
  submit: (input, context) => changePasswordTo(input.password, context),
});

async function reasonToRenew(
  context: FlowContext,
): Promise<'recovery' | 'initial' | 'expired' | undefined> {
  const { mustChangePassword, passwordHash, passwordSetAt } = await context.account();
  if (context.state.isRecovering) return 'recovery';
  if (mustChangePassword) return 'initial';
  const { maxAge = Number.POSITIVE_INFINITY } = await context.policy('password');
  return passwordHash && Date.now() >= passwordSetAt.getTime() + maxAge * 1000
    ? 'expired'
    : undefined;
}
