import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parse } from 'dotenv';
import { Failure } from '../bootstrap/lifetime.js';

const MAX_BYTES = 64 * 1024;

/** In Next's order: the first to name a variable wins, and the real environment beats all. */
export function loadEnvFiles(folder: string, stage: 'development' | 'production'): void {
  const names = [`.env.${stage}.local`, '.env.local', `.env.${stage}`, '.env'];
  for (const file of names.map((name) => join(folder, name)).filter(existsSync)) {
    for (const [name, value] of Object.entries(readEnvFile(file))) process.env[name] ??= value;
  }
}

export function readEnvFile(file: string): Record<string, string> {
  const name = basename(file);
  const bytes = readFileSync(file);
  if (bytes.length > MAX_BYTES) throw new Failure(`${name} is over 64 KiB. Shorten it.`);
  const text = decode(bytes, name);
  const variables = parse(text);

  // dotenv skips what it cannot read, and a skipped APP_URL would turn production into local mode.
  const values = Object.values(variables);
  const unread = text.split(/\r\n?|\n/).findIndex((line) => {
    const content = line.trim().replace(/["'`]$/, '');
    if (content === '' || content.startsWith('#') || Object.keys(parse(line)).length > 0)
      return false;
    return !values.some((value) => value.includes('\n') && value.includes(content));
  });
  if (unread >= 0) {
    throw new Failure(
      `Line ${unread + 1} of ${name} is not NAME=value. Fix it, or start it with #.`,
    );
  }
  return variables;
}

/** Windows tools write a byte-order mark, and PowerShell writes UTF-16. */
function decode(bytes: Buffer, name: string): string {
  const mark = bytes.toString('hex', 0, 2);
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[mark] ?? 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes);
  if (/[\0\uFFFD]/.test(text)) throw new Failure(`${name} is not UTF-8 text. Save it as UTF-8.`);
  return text;
}
