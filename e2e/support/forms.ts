import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { generate } from 'otplib';
import { db } from '@/server/database/client';
import { TOTP_KEY } from '@/test/factories';
import { axeViolations, button, heading } from './page';

export const NEW_PASSWORD = 'walnut comet harbour violin';

const LOOKS = [
  ...(process.env.SCREENSHOTS
    ? [
        ['light', 360],
        ['dark', 1280],
      ]
    : []),
  ['dark', 360],
  ['light', 1280],
];

/** True for one caller in a run, whichever worker it is in. */
function isFirstSight(name) {
  return mkdirSync(join(process.env.E2E_DATA, `seen-${name}`), { recursive: true }) !== undefined;
}

/**
 * Waits for the page with this heading. The first time, axe checks it in both themes and widths, and
 * with `SCREENSHOTS` set to a folder it is saved there. `variant` tells apart pages of one heading.
 */
export async function see(page, title, variant = '') {
  await expect(heading(page)).toHaveText(title);
  const name = `${title} ${variant}`.trim().replace(/\W+/g, '-');
  if (!isFirstSight(name)) return;

  for (const [colorScheme, width] of LOOKS) {
    await page.setViewportSize({ width, height: 720 });
    await page.emulateMedia({ colorScheme });
    await page.evaluate(() =>
      document.getAnimations().map((one) => one instanceof CSSTransition && one.finish()),
    );
    expect.soft(await axeViolations(page), name).toEqual([]);
    expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(width);
    const folder = process.env.SCREENSHOTS;
    if (folder)
      await page.screenshot({
        path: join(folder, `${colorScheme}-${width}-${name}.png`),
        fullPage: true,
      });
  }
}

/** Fills in the fields, by their labels, and presses the button. */
export async function send(page, label, fields = {}) {
  for (const [name, value] of Object.entries(fields))
    await page.getByLabel(name, { exact: true }).fill(value);
  await button(page, label).click();
}

/** Forgets the last step that was used, so that a test need not wait 30 s for the next. */
export async function totpOf(user, secret = TOTP_KEY) {
  await db().factor.updateMany({ where: { userId: user.id, kind: 'totp' }, data: { counter: 0 } });
  return generate({ secret });
}

/** Chromium's virtual authenticator. Its user is always there. */
export async function addAuthenticator(page) {
  const browser = await page.context().newCDPSession(page);
  await browser.send('WebAuthn.enable');
  const options = {
    protocol: 'ctap2',
    transport: 'internal',
    hasResidentKey: true,
    hasUserVerification: true,
    isUserVerified: true,
  };
  const { authenticatorId } = await browser.send('WebAuthn.addVirtualAuthenticator', { options });
  return {
    verifies: (isUserVerified) =>
      browser.send('WebAuthn.setUserVerified', { authenticatorId, isUserVerified }),
  };
}
