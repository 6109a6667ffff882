import { relative, sep } from 'node:path';
import type { Plugin } from 'vitest/config';
import { ROOT } from '../../scripts/bootstrap/checkout.js';

declare module 'vitest' {
  interface ProvidedContext {
    /** The files in app/ that are the product's. */
    productFiles?: string[];
  }
}

/** The Prisma client that also has the fixture's models. */
export const FIXTURE_CLIENT = '.cache/fixture-client';

/** Routes that the fixture product adds, laid out as in app/. */
export const FIXTURE_APP = 'test/product/guarded/app';

const SWAPS: Record<string, string> = {
  'product/index.ts': 'test/product/guarded/index.ts',
  'auth.config.ts': 'test/product/auth.config.ts',
  'server/features/registry.ts': 'test/product/registry.ts',
  'server/database/generated/client.ts': `${FIXTURE_CLIENT}/client.ts`,
};

const pathOf = (id: string): string => relative(ROOT, id).replaceAll(sep, '/');

/** A Vite plugin. It goes by the file, so a relative import is swapped as one through `@/` is. */
export function fixtureProduct(): Plugin {
  let isHidden = (_id: string): boolean => false;
  return {
    name: 'fixture-product',
    enforce: 'pre',
    configureVitest({ project, experimental_defineCacheKeyGenerator }) {
      isHidden = (id) => project.getProvidedContext().productFiles?.includes(pathOf(id)) ?? false;
      experimental_defineCacheKeyGenerator(({ id }) => (isHidden(id) ? false : undefined));
    },
    async resolveId(source, importer, options) {
      if (!/(product|index|auth\.config|registry|client)(\.ts)?$/.test(source)) return null;
      const found = await this.resolve(source, importer, options);
      const swap = found && SWAPS[pathOf(found.id)];
      return swap ? (ROOT + swap).replaceAll(sep, '/') : found;
    },
    // The product's pages and routes rest on its own features, which the fixture does not have.
    load: (id) => (isHidden(id) ? 'export {};' : null),
  };
}
