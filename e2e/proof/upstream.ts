import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { knownMigrations } from '@/scripts/postgres/history';
import { folderAt, WORKSHOP } from './project';

/** Sorts right after the last of ours, and so before each that the product has written. */
export const NEWER_MIGRATION = `${knownMigrations().sort().at(-1)}_and_motto`;

export const NEWER_WORDS = 'Served by the newer version';

/** A repository that shares no commit with the project: its version, and then a newer one. */
export function newerGatehouse(project, name) {
  const path = join(WORKSHOP, name);
  rmSync(path, { recursive: true, force: true });
  project.git('clone', '--quiet', '.', path);
  const upstream = folderAt(path);
  const untouched = upstream.git('rev-list', '--max-parents=0', 'HEAD');
  upstream.git('checkout', '--quiet', untouched);
  upstream.remove('.git');
  upstream.git('init', '--quiet');
  upstream.commit('The version that the project began with');

  // Where a product used to add its lines: the end of Tenant, and the common sign-in checks.
  upstream.replace(
    'prisma/schema/tenants.prisma',
    /(?<=^model Tenant \{.*?)^\}/ms,
    '  motto String?\n}',
  );
  upstream.write({
    [`prisma/migrations/${NEWER_MIGRATION}/migration.sql`]:
      'ALTER TABLE "Tenant" ADD COLUMN "motto" TEXT;\n',
  });
  upstream.replace('app/layout.tsx', '<FlowNews />', `$&\n        <p hidden>${NEWER_WORDS}</p>`);
  for (const file of [
    'server/access/enter.ts',
    'scripts/commands/bench.ts',
    'scripts/commands/remove-examples.ts',
    'product/index.ts',
    'product/examples/fleet/feature.ts',
  ])
    upstream.replace(file, /$/, `// ${NEWER_WORDS}.\n`);
  upstream.commit('A newer version');
  return upstream;
}
