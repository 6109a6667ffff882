// Enough of SQL to tell what a migration touches, as Prisma writes it: with names in double quotes.

const COMMENT = String.raw`--.*|/\*[^]*?\*/`;

/** What a semicolon inside does not end, or that semicolon. */
const TOKEN = new RegExp(String.raw`${COMMENT}|'[^']*'|"[^"]*"|(\$\w*\$)[^]*?\1|;`, 'g');

const NAME = String.raw`(?:"?public"?\.)?("[^"]+"|\w+)`;

/**
 * @param {string} sql
 * @returns {string[]} Each with the comments before it. Joined, they are the whole text.
 */
export function statementsOf(sql) {
  const ends = [...sql.matchAll(TOKEN)].flatMap((one) => (one[0] === ';' ? [one.index + 1] : []));
  return [0, ...ends].map((start, index) => sql.slice(start, ends[index]));
}

/**
 * @param {string} statement
 * @param {string[]} names Of tables and enums.
 * @returns {boolean} Whether it needs one of them, or an index of one.
 */
export function touches(statement, names) {
  const place = String.raw`\b(?:TABLE|TYPE|INDEX|ON|REFERENCES|FROM|JOIN|INTO|UPDATE|EXISTS|ONLY|CONCURRENTLY)`;
  const used = codeOf(statement).matchAll(new RegExp(`${place} (?:"?public"?\\.)?"([^"]+)"`, 'gi'));
  return [...used].some(([, name = '']) => names.some((one) => `${name}_`.startsWith(`${one}_`)));
}

/**
 * The tables, enums and columns that a statement makes and removes. A column is `Table.column`.
 *
 * @param {string} statement
 * @returns {{ made: string[], removed: string[] }}
 */
export function effectsOf(statement) {
  const code = codeOf(statement);
  /** @type {(pattern: string) => string[]} */
  const named = (pattern) =>
    [...code.matchAll(new RegExp(pattern + NAME, 'gi'))].map(([, name = '']) =>
      name.startsWith('"') ? name.slice(1, -1) : name.toLowerCase(),
    );
  const [table] = named('^ALTER (?:TABLE|TYPE) (?:IF EXISTS )?');
  if (!table) {
    const made = named('^CREATE (?:TABLE|TYPE) (?:IF NOT EXISTS )?');
    return { made, removed: named('^DROP (?:TABLE|TYPE) (?:IF EXISTS )?') };
  }
  const renamed = named(' RENAME TO ');
  if (renamed.length > 0) return { made: renamed, removed: [table] };
  const columns = (/** @type {string} */ pattern) => named(pattern).map((one) => `${table}.${one}`);
  return {
    made: columns(String.raw` (?:ADD COLUMN (?:IF NOT EXISTS )?|RENAME COLUMN \S+ TO )`),
    removed: columns(' (?:DROP|RENAME) COLUMN (?:IF EXISTS )?'),
  };
}

/**
 * @param {string} statement
 * @returns {string} On one line, without comments and strings.
 */
function codeOf(statement) {
  return statement
    .replace(TOKEN, (token) => (/^[-/']/.test(token) ? ' ' : token))
    .replace(/\s+/g, ' ')
    .trim();
}
