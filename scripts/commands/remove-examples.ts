import { rmSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { ROOT } from '../bootstrap/checkout.js';
import { tool } from '../bootstrap/children.js';
import { generateClient } from '../bootstrap/install.js';
import { Failure } from '../bootstrap/lifetime.js';
import { step } from '../bootstrap/progress.js';
import { brokenRules, exampleFeatures } from '../examples/features';
import { editsOutside } from '../examples/mentions';
import { dropSql, earlierRemoval, MIGRATION, planSchema } from '../examples/schema';
import { storedRulesSql, WILDCARD_WARNING } from '../examples/stored-rules';
import { surveyTree } from '../examples/tree';
import { orphanedPackages, remainingUses } from '../examples/uses';
import { writeMigration } from './migration';

const biome = tool('Biome', '@biomejs/biome/bin/biome');

/** Next's lists of routes, which would name pages that are gone. */
const STALE = ['.next/types', '.next/dev/types'];

/** Works out every change first, so that a refusal leaves the project as it was. */
export default async function removeExamples(args: string[]): Promise<void> {
  if (args.length > 0) throw new Failure('remove-examples takes no arguments. Nothing is changed.');

  const tree = surveyTree();
  if (tree.doomed.length === 0) {
    console.log('There is nothing to remove: this project has no examples.');
    return;
  }
  const [examples, schema, edits] = [await exampleFeatures(), planSchema(tree), editsOutside(tree)];
  const kept = new Map([...tree.kept, ...edits]);
  const obstacles = [
    ...schema.obstacles,
    ...remainingUses(kept, tree, schema.models),
    ...brokenRules(examples),
  ];
  if (obstacles.length > 0) {
    const advice = 'Your code needs the examples, as listed above. Nothing is changed.';
    throw new Failure(advice, obstacles.join('\n'));
  }

  const earlier = earlierRemoval(schema);
  const writeNew = async (): Promise<string> => {
    const { sql } = await step('Working out the migration', () => dropSql(schema));
    return writeMigration(MIGRATION, `${storedRulesSql(examples)}\n${sql}`);
  };
  const migration = relative(ROOT, earlier ?? (await writeNew()));
  for (const [file, text] of edits) writeFileSync(file, text);
  for (const path of [...tree.doomed, ...STALE]) rmSync(path, { recursive: true, force: true });

  const aboutMigration = [
    `Wrote ${migration}, which the next start applies.`,
    `It drops these tables WITH THEIR DATA: ${schema.models.join(', ') || 'none'}.`,
    'It takes the examples out of stored roles, policies, assignments, invitations, API keys and test cases.',
    WILDCARD_WARNING,
  ];
  console.log(
    [
      `Deleted:\n  ${tree.doomed.join('\n  ')}`,
      ...(edits.size > 0 ? [`Edited:\n  ${[...edits.keys()].join('\n  ')}`] : []),
      ...(earlier
        ? [`Kept ${migration} from an earlier run. It drops the examples' tables WITH THEIR DATA.`]
        : aboutMigration),
      'The roles in product/index.ts now grant only what you and your own features give them.',
      'The README and the docs still use documents to explain things.',
      ...orphanedPackages(kept, tree).map(
        (name) => `Only the examples used ${name}: npm uninstall ${name}`,
      ),
    ].join('\n'),
  );

  if (edits.size > 0) await step('Formatting', () => biome(['format', '--write', ...edits.keys()]));
  await generateClient();
}
