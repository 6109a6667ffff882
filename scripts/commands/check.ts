import { next, tool } from '../bootstrap/children.js';
import { Failure } from '../bootstrap/lifetime.js';
import { step } from '../bootstrap/progress.js';
import { readArguments } from '../cli/arguments';
import { checkProduct, warnOf } from '../launch/product';
import { lintImports } from '../lint/run';
import { missingSql } from '../postgres/drift';

const biome = tool('Biome', '@biomejs/biome/bin/biome');
const tsc = tool('The type check', 'typescript/bin/tsc');

export default async function check(args: string[]): Promise<void> {
  readArguments('check', args);
  warnOf(checkProduct());
  await step('Linting', () =>
    biome(['ci', '--error-on-warnings', `--colors=${process.stdout.isTTY ? 'force' : 'off'}`]).then(
      lintImports,
    ),
  );
  await step('Checking types', () => next(['typegen']).then(() => tsc([])));

  const sql = await missingSql();
  if (sql) {
    const cure = 'Run `npm run migration -- <name>` to add the SQL above.';
    throw new Failure(`The migrations do not match the schema. ${cure}`, sql);
  }
  console.log('✓ The migrations match the schema');
}
