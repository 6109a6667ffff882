import { expect } from './fixtures';
import { button, hydrated } from './page';
import { signInContext } from './sessions';

/** A second person, in a browser of their own. */
export async function secondBrowser(browser, user, path) {
  const context = await browser.newContext({ baseURL: process.env.APP_URL });
  const page = await context.newPage();
  await signInContext(context, user);
  await hydrated(page, () => page.goto(path));
  return page;
}

export const list = (page, name) => page.getByRole('list', { name, exact: true });

export const group = (page, name) => page.getByRole('group', { name, exact: true });

export const field = (page, label) => page.getByLabel(label, { exact: true });

export async function pick(page, label, name) {
  await page.getByRole('combobox', { name: label, exact: true }).fill(name);
  await page.getByRole('option', { name }).first().click();
}

export async function openPreview(page) {
  await expect(page.getByText('No problems found.')).toBeVisible();
  await button(page, 'Preview changes').click();
}
