import { authConfig } from '@/auth.config';
import { product } from '../product/definition';
import { SettingsError } from '../settings/parse';
import { changeEmail, changePhone } from './change-address';
import { changePassword } from './change-password';
import { defineFlow, type Flow } from './define';
import { deleteAccount } from './delete-account';
import { invite } from './invite';
import { login } from './login';
import { manageMfa } from './manage-mfa';
import { linkProvider, unlinkProvider } from './manage-providers';
import { providerSignIn } from './provider-sign-in';
import { recovery } from './recovery';
import { setup } from './setup';
import { signup } from './signup';
import { verify } from './verify';
import { withChecks } from './with-checks';

export const BUILT_IN: readonly Flow[] = [
  login,
  signup,
  recovery,
  invite,
  providerSignIn,
  setup,
  changePassword,
  manageMfa,
  linkProvider,
  unlinkProvider,
  changeEmail,
  changePhone,
  deleteAccount,
  verify,
];

/** The flows that pages and `POST /api/auth/flow` offer, with the steps of auth.config.ts in place. */
export function flows(): Flow[] {
  return [...BUILT_IN, ...product.flows.map(withChecks)].map(({ name, steps, ...more }) => {
    const added = authConfig.steps.filter((one) => one.flows?.includes(name) ?? true);
    const all = steps.flatMap((step) => [
      ...added.filter(({ before }) => before === step.id).map((one) => one.step),
      step,
    ]);
    return defineFlow(name, all, more);
  });
}

export function flowNamed(name: string): Flow | undefined {
  return flows().find((flow) => flow.name === name);
}

/** A step that silently went nowhere would be a check that is never made. */
export function checkAddedSteps(): void {
  for (const { step, before, flows: names } of authConfig.steps) {
    const having = flows()
      .filter(({ steps }) => steps.includes(step))
      .map(({ name }) => name);
    const lacking = names?.find((name) => !having.includes(name));
    if (having.length > 0 && !lacking) continue;
    const where = lacking ? `no flow "${lacking}"` : 'no flow';
    throw new SettingsError(
      `In auth.config.ts, the step "${step.id}" goes before "${before}", and ${where} has that.`,
    );
  }
}
