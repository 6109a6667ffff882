// Compiling the built-in policy here makes a mistake in it stop the start.
import '@/server/access/engine';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { contrastOf, lightOf } from '@/lib/brand';
import { checkDemo } from '@/prisma/demo';
import { checkProductFlows, stepsWithoutView } from '@/server/flows/checks';
import { checkAddedSteps } from '@/server/flows/registry';
import { product } from '@/server/product/definition';
import { PRODUCT_FILE, ProductMistake } from '@/server/product/mistake';
import { ROOT } from '../bootstrap/checkout.js';
import { orFailure } from './settings';

/** What WCAG asks of text. */
const MIN_CONTRAST = 4.5;

/** Stops at a mistake in the product that needs no database to find. Gives what deserves a warning. */
export function checkProduct(root: string = ROOT): string[] {
  checkImages(root);
  checkDemo();
  checkProductFlows(readdirSync(join(root, 'app', 'account')));
  orFailure(checkAddedSteps);
  return [...missingViews(root), ...faintAccent()];
}

/** Under the first release a step needed no view to start, and a view went into a list of ours. */
function missingViews(root: string): string[] {
  const read = (file: string): string => readFileSync(join(root, file), 'utf8');
  const listed = read('components/auth/views/index.ts');
  const faults = stepsWithoutView()
    .filter((id) => !listed.includes(` ${id}:`) && !listed.includes(`'${id}':`))
    .map(
      (id) =>
        `The step "${id}" has no view, so no page can show it. Add one to \`views\` in ${PRODUCT_FILE}.`,
    );
  if (faults.length > 0 && read('auth.config.ts').includes('@/gatehouse/'))
    throw new ProductMistake(faults, 'auth.config.ts');
  return faults.map((fault) => `auth.config.ts: ${fault}`);
}

export function warnOf(warnings: readonly string[]): void {
  for (const warning of warnings) console.warn(`Warning: ${warning}`);
}

function checkImages(root: string): void {
  const images = { logo: product.logo, 'mail.logo': product.mail.logo };
  const faults = Object.entries(images).flatMap(([part, path]) =>
    path && !existsSync(join(root, 'public', path))
      ? `${part}: There is no file public${path}. Put it there, or correct the address.`
      : [],
  );
  if (faults.length > 0) throw new ProductMistake(faults);
}

function faintAccent(): string[] {
  const [accent, surface = '#ffffff'] = [product.colors.accent, product.colors.surface].map(
    lightOf,
  );
  const contrast = accent ? contrastOf(accent, surface) : MIN_CONTRAST;
  if (contrast >= MIN_CONTRAST) return [];
  return [
    `${PRODUCT_FILE}: colors.accent: Buttons and links in ${accent} are hard to read, with a contrast of ${Math.floor(contrast * 10) / 10} to 1. Choose a shade that reaches ${MIN_CONTRAST}.`,
  ];
}
