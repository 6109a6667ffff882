import { expect, it, onTestFinished, vi } from 'vitest';
import { withFactors } from '@/test/factories';
import { done, newBrowser, nextTotp } from '@/test/flows';
import { settings } from '../settings';
import { resealTotpKeys, stepOf } from './totp';

/** "12345678901234567890" in base 32. */
const RFC_KEY = 'GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ';

// RFC 6238, appendix B, for SHA-1. A code of 6 digits is the end of the one of 8.
it.each([
  [59, 0x1, '94287082'],
  [1111111109, 0x23523ec, '07081804'],
  [1111111111, 0x23523ed, '14050471'],
  [1234567890, 0x273ef07, '89005924'],
  [2000000000, 0x3f940aa, '69279037'],
  [20000000000, 0x27bc86aa, '65353130'],
])('at %i finds the step %i for %s', async (seconds, step, code) => {
  vi.setSystemTime(seconds * 1000);
  expect(await stepOf(RFC_KEY, code.slice(2))).toBe(step);
  expect(await stepOf(RFC_KEY, code.slice(0, 6))).toBeNull();
});

it('outlasts a change of secret, once it has been moved to the new one', async () => {
  const [user, { authSecrets }, NEW] = [
    await withFactors('totp'),
    settings(),
    'a newer secret that the tests use',
  ];
  onTestFinished(() => void Object.assign(settings(), { authSecrets }));
  settings().authSecrets = [NEW, ...authSecrets];
  await resealTotpKeys();
  settings().authSecrets = [NEW];

  const browser = newBrowser();
  await browser.signIn(user);
  expect(await browser.submit(await nextTotp())).toMatchObject(done);
});
