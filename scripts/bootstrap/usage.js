/** Each command, with its arguments and what it does. All but the first two are in scripts/commands. */
export const COMMANDS = {
  create: ['<folder>', 'Make a new project'],
  upgrade: [
    '<source> [--base=<old>] [--timeout=<s>]',
    'Merge a newer Gatehouse, from a git URL or a tarball',
  ],
  'remove-examples': ['', 'Take the documents, projects and fleet out of this project'],
  start: ['', 'Build if need be, and serve'],
  build: ['', 'Build without serving. It needs no settings.'],
  dev: ['', 'Serve with hot reload'],
  test: ['[--quick | --product [name] [--browser]]', 'Run all tests, or a part'],
  check: ['', 'Lint, check types, and compare the migrations with the schema'],
  migration: ['<name>', 'Write the migration for a change in prisma/schema'],
  bench: ['[name…]', 'Run benchmarks'],
  conformance: ['<file>', 'Ask the AuthZEN working group’s decisions'],
  settings: ['', 'Check the settings, and that each service answers'],
  'stored-rules': ['', 'Check that each workspace’s stored rules fit the product'],
  operator: ['<email>', 'Make someone an operator'],
  policy: [
    '<file> [cases] [--app] [--evaluators=a,b]',
    'Validate a policy file, and run its test cases',
  ],
  explain: ['<tenant> <email> <action> <type> [id]', 'Say why something is allowed or denied'],
  backup: ['<file>', 'Save the database to a new file'],
  restore: ['<file>', 'Load a backup into an empty database'],
};

/** @returns {string} */
export function usage() {
  const rows = Object.entries(COMMANDS).map(
    ([name, [args, what]]) => `  ${`${name} ${args}`.padEnd(50)}${what}`,
  );
  return ['Usage: npm run gatehouse -- <command>', '', ...rows].join('\n');
}
