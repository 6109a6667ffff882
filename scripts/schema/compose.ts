import { mkdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { ROOT } from '../bootstrap/checkout.js';
import { COMPOSED, SCHEMA, schemaFiles } from '../bootstrap/install.js';
import { Failure } from '../bootstrap/lifetime.js';
import { type Entry, fillFolder } from './folder';
import { missingOpposites } from './opposites';
import { blocksIn, type Source } from './parse';

/** Each path is absolute, or from the project's root. */
export type Composition = {
  /** Default: prisma/schema. */
  schema?: string;
  /** More schema files, such as the models of a test. */
  extra?: readonly string[];
  /** Default: prisma/composed. Any other `.prisma` file in it is deleted. */
  output?: string;
  /** Where the client is generated. Default: where the schema says. */
  client?: string;
};

/** Prisma ends a line here too, but does not count it, so its errors keep the original's numbers. */
const UNCOUNTED_BREAK = '\r';

const CLIENT_OUTPUT = /(?<=^generator client \{[^}]*?^\s*output\s*=\s*)"[^"]*"/m;

/**
 * Writes the schema as Prisma needs it, with a field at both ends of each relation, so that a
 * product's model can refer to `Tenant` without an edit of `Tenant`. Gives the folder.
 */
export function composeSchema(composition: Composition = {}): string {
  const { schema = SCHEMA, extra = [], output = COMPOSED, client } = composition;
  const [from, folder] = [resolve(ROOT, schema), resolve(ROOT, output)];
  if (`${from}${sep}`.startsWith(folder + sep) || folder.startsWith(from + sep))
    throw new Failure(`${folder} overlaps the schema. Compose it into a folder of its own.`);

  const files = [
    ...schemaFiles(from).map((path) => ({ path, name: relative(from, path) })),
    ...extra.map((path, index) => ({
      path: resolve(ROOT, path),
      name: join(`extra-${index}`, basename(path)),
    })),
  ].map((one) => ({ ...one, file: shown(one.path), text: readFileSync(one.path, 'utf8') }));

  const completed = withOpposites(files);
  const entries = files.map((source): [string, Entry] => {
    let text = completed.get(source) ?? source.text;
    if (client) text = text.replace(CLIENT_OUTPUT, () => JSON.stringify(resolve(ROOT, client)));
    if (text === source.text) return [source.name, { text, original: realpathSync(source.path) }];
    const notice = `// Generated from ${source.file}. Edit that file: its line numbers are the same.`;
    return [source.name, { text: notice + UNCOUNTED_BREAK + text }];
  });

  try {
    mkdirSync(dirname(folder), { recursive: true });
    // A link is relative to where its folder really is.
    fillFolder(join(realpathSync(dirname(folder)), basename(folder)), new Map(entries));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Failure(
      `${shown(folder)} is out of date and cannot be written (${code ?? message}). Run \`npx prisma generate\` as a user who may write there.`,
    );
  }
  return folder;
}

/** The new text of each source that lacks an opposite field. */
function withOpposites(sources: readonly Source[]): Map<Source, string> {
  const missing = missingOpposites(sources.flatMap(blocksIn));
  const texts = new Map<Source, string>();
  // From the end, so that an insertion moves no place that is still to come.
  for (const [{ source, end }, lines] of [...missing].sort(([a], [b]) => b.end - a.end)) {
    const text = texts.get(source) ?? source.text;
    const added = lines.map((line) => `  ${line}${UNCOUNTED_BREAK}`).join('');
    texts.set(source, text.slice(0, end) + added + text.slice(end));
  }
  return texts;
}

function shown(path: string): string {
  const inProject = relative(ROOT, path);
  return inProject.startsWith('..') ? path : inProject.replaceAll(sep, '/');
}
