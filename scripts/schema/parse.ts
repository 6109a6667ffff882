// Reads as much of Prisma's language as relations need. Prisma itself reports what is malformed.

/** `file` is the path that a message shows. */
export type Source = { file: string; text: string };

export type Field = {
  name: string;
  type: string;
  isList: boolean;
  isIgnored: boolean;
  /** The name in `@relation("…")`, with its quotes. Empty without one. */
  relation: string;
  /** The `fields` of `@relation`. Empty on the side that holds no foreign key. */
  key: string[];
  /** What `/// @opposite(name)` asks for. */
  opposite?: string;
  /** As `file:line`. */
  place: string;
};

export type Block = {
  kind: string;
  name: string;
  fields: Field[];
  /** The fields of each `@id` and `@unique`. */
  uniques: string[][];
  isIgnored: boolean;
  source: Source;
  /** As `file:line`. */
  place: string;
  /** Where its closing brace is in the source's text. */
  end: number;
};

const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\//g;
const NAME = String.raw`[\p{L}\p{N}_]+`;
const BLOCK = new RegExp(
  String.raw`(?<=^[ \t\uFEFF]*)(model|view|enum|type)[ \t]+(${NAME})\s*\{([^{}]*)\}`,
  'dgmu',
);
/** One line, or more while a parenthesis is open. */
const STATEMENT = /\S(?:\((?:[^()]|\([^()]*\))*\)|[^\n])*/g;
const FIELD = new RegExp(String.raw`^(${NAME})\s+(${NAME})(\s*\[\])?`, 'u');

/** The models, views, enums and types of a file. */
export function blocksIn(source: Source): Block[] {
  const code = masked(source.text);
  return [...code.matchAll(BLOCK)].map((match) => {
    const [, kind = '', name = '', body = ''] = match;
    const [start = 0, end = 0] = match.indices?.[3] ?? [];
    const block: Block = {
      ...{ kind, name, source, end, place: placeOf(source, match.index) },
      ...{ fields: [], uniques: [], isIgnored: /@@ignore\b/.test(body) },
    };
    for (const { 0: statement, index } of body.matchAll(STATEMENT))
      readStatement(block, statement, start + index);
    return block;
  });
}

/** Blanks the comments and the insides of strings, and keeps every offset. */
function masked(text: string): string {
  return text.replace(STRING_OR_COMMENT, (found) =>
    found.startsWith('"') ? `"${' '.repeat(found.length - 2)}"` : found.replace(/[^\n]/g, ' '),
  );
}

function readStatement(block: Block, code: string, offset: number): void {
  if (/^@@(id|unique)\b/.test(code)) block.uniques.push(namesIn(/\[([^\]]*)\]/.exec(code)?.[1]));
  const [, name, type, list] = FIELD.exec(code) ?? [];
  if (!name || !type) return;
  if (/@(id|unique)\b/.test(code)) block.uniques.push([name]);

  const { text } = block.source;
  const quoted = /@relation\s*\((?:\s*|[^)]*\bname\s*:\s*)("[^"]*")/d.exec(code)?.indices?.[1];
  const written = text.slice(offset, offset + code.length);
  block.fields.push({
    ...{ name, type, isList: list !== undefined, isIgnored: /@ignore\b/.test(code) },
    relation: quoted ? written.slice(...quoted) : '',
    key: namesIn(/@relation\s*\([^)]*\bfields\s*:\s*\[([^\]]*)\]/.exec(code)?.[1]),
    opposite: /\/\/\/.*@opposite\(([^)]*)\)/.exec(commentsAbove(text, offset) + written)?.[1],
    place: placeOf(block.source, offset),
  });
}

/** Leaves out arguments, as in `createdAt(sort: Desc)`. */
function namesIn(list: string = ''): string[] {
  return list.replace(/\([^)]*\)/g, '').match(new RegExp(NAME, 'gu')) ?? [];
}

function commentsAbove(text: string, offset: number): string {
  const lines = text.slice(0, offset).split('\n').slice(0, -1);
  const first = lines.findLastIndex((line) => !line.trimStart().startsWith('//')) + 1;
  return `${lines.slice(first).join('\n')}\n`;
}

function placeOf({ file, text }: Source, offset: number): string {
  return `${file}:${text.slice(0, offset).split('\n').length}`;
}
