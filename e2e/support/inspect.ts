import { expect } from '@playwright/test';
import { axeViolations, heading } from './page';

export const LONG = 'W'.repeat(100);

export const LOOKS = [
  { colorScheme: 'light', viewport: { width: 1280, height: 800 } },
  { colorScheme: 'dark', viewport: { width: 360, height: 800 } },
];

/** `inspect` opens a page, which must pass axe and fit. `origins` are all that the pages have asked. */
export function inspector(page) {
  const origins = new Set();
  page.on('request', (request) => origins.add(new URL(request.url()).origin));
  const inspect = async (path) => {
    await page.goto(path);
    await expect(heading(page)).toBeVisible();
    expect.soft(await axeViolations(page), path).toEqual([]);
    const width = await page.evaluate(() => document.documentElement.scrollWidth);
    expect.soft(width, path).toBe(page.viewportSize().width);
  };
  return { inspect, origins };
}
