import { isUtf8 } from 'node:buffer';
import { CsvError, parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { MAX_ROWS } from '@/lib/console/imports';
import { invalid, Problem } from '../problem';

/** `line` counts from 1, as in an editor. Blank rows are left out. */
export type Line = { line: number; cells: string[] };

/** `fault` is set where the cells do not fit the header. */
export type Entry<Column extends string> = {
  line: number;
  values: Partial<Record<Column, string>>;
  fault?: string;
};

export type Table<Column extends string> = { entries: Entry<Column>[]; ignored: string[] };

type Header = Line & { delimiter: string };

const DELIMITERS = [',', ';', '\t', '|'];

/** How far down a header is looked for. */
const MAX_TITLE_LINES = 30;
const MAX_HEADER_LENGTH = 10_000;

/** Blank ones count, since parsing holds up every other request. */
const MAX_LINES = 5 * MAX_ROWS;
const MAX_CELLS = 100 * MAX_ROWS;

/** What copying leaves in a cell. A joiner inside a Persian name or an emoji is part of it. */
const INVISIBLE = /(?!(?<=\P{ASCII})\p{Join_Control}\P{ASCII})\p{Cf}/gu;

/** UTF-8, UTF-16 or, failing those, Windows-1252: what spreadsheets save as. */
export function decodeText(bytes: Uint8Array): string {
  const start = Buffer.from(bytes.subarray(0, 4)).toString('latin1');
  if (start === 'PK\x03\x04' || start === '\xd0\xcf\x11\xe0')
    throw invalid('file', 'This is a workbook, not text. Save the sheet as CSV.');
  const text = decode(bytes)
    .replace(/^\uFEFF+/, '')
    .replace(/\r\n?/g, '\n')
    // biome-ignore lint/suspicious/noControlCharactersInRegex: DOS ends a file with Ctrl-Z
    .replace(/\x1a\s*$/, '');
  if (text.includes('\0'))
    throw invalid('file', 'This is not a text file. Save it as CSV, in UTF-8.');
  return text;
}

/**
 * Finds the header by its first column's names, below any title, and the delimiter that it uses.
 * `columns` has the names of each in lower case, without spaces or marks. Null without a header.
 */
export function readTable<Column extends string>(
  text: string,
  columns: Record<Column, readonly string[]>,
): Table<Column> | null {
  const all = Object.keys(columns) as Column[];
  const columnOf = (cell: string): Column | undefined => {
    const plain = cell.toLowerCase().replace(/[^\p{L}\p{N}@]/gu, '');
    return all.find((column) => columns[column].includes(plain));
  };
  const header = findHeader(text, columnOf, all[0]);
  if (!header) return null;

  const order = header.cells.map(columnOf);
  const twice = order.find((column, index) => column && order.indexOf(column) < index);
  if (twice) throw invalid('file', `Line ${header.line} has two columns for “${twice}”. Keep one.`);

  const entries = readLines(text, [header.delimiter], header.line + 1)
    .filter(({ cells }) => columnOf(cells[order.indexOf(all[0])] ?? '') !== all[0])
    .map(({ line, cells }) => ({
      line,
      values: Object.fromEntries(
        order.flatMap((column, index) => (column ? [[column, cells[index] ?? '']] : [])),
      ) as Entry<Column>['values'],
      fault: cells.slice(order.length).some(Boolean)
        ? 'This row has more cells than the header. Put quotes around a cell that holds a comma or semicolon.'
        : undefined,
    }));
  return { entries, ignored: header.cells.filter((cell, index) => cell && !order[index]) };
}

/** Rows that may mix delimiters, as pasted text does. */
export function readLines(text: string, delimiters = DELIMITERS, from = 1): Line[] {
  const lines: Line[] = [];
  const rest = withinLimits(text, delimiters, from);
  try {
    parse(rest, {
      ...{ delimiter: delimiters, record_delimiter: '\n', ltrim: true, skip_empty_lines: true },
      ...{ relax_quotes: true, relax_column_count: true },
      on_record(record: string[], { lines: last }) {
        const cells = record.map((cell) => cell && tidy(cell));
        const line = from - 1 + last - record.join('').split('\n').length + 1;
        if (cells.some(Boolean) && lines.push({ line, cells }) > MAX_ROWS) throw tooManyRows();
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = (lines.at(-1)?.line ?? from - 1) + 1;
    throw invalid('file', `A quote that opens on line ${line}, or just below, is never closed.`);
  }
  return lines;
}

export function tooManyRows(): Problem {
  return new Problem(
    'too_many_rows',
    `A file has at most ${MAX_ROWS.toLocaleString('en')} rows. Split it.`,
  );
}

/** A title may read like a column, so it is the line above the addresses that names the most. */
function findHeader<Column>(
  text: string,
  columnOf: (cell: string) => Column | undefined,
  key: Column,
): Header | undefined {
  const candidates: Header[] = [];
  for (const [index, line] of text.split('\n', MAX_TITLE_LINES).entries()) {
    const readings = DELIMITERS.map((delimiter) => ({
      ...{ delimiter, line: index + 1 },
      cells: cellsOf(line.slice(0, MAX_HEADER_LENGTH), delimiter),
    }));
    const isData = readings.some(({ cells }) => cells.some((cell) => /^[^\s@]+@\S+$/.test(cell)));
    if (isData && candidates.length > 0) break;
    candidates.push(...readings.filter(({ cells }) => cells.map(columnOf).includes(key)));
  }
  const more = (one: Header, other: Header, counts: (cell: string) => unknown): number =>
    other.cells.filter(counts).length - one.cells.filter(counts).length;
  return candidates.sort(
    (one, other) =>
      more(one, other, columnOf) ||
      more(one, other, Boolean) ||
      one.line - other.line ||
      other.cells.length - one.cells.length,
  )[0];
}

/** The text from that line on, unless it is too much to parse. */
function withinLimits(text: string, delimiters: readonly string[], from: number): string {
  const all = withoutBlankEnd(text).split('\n', MAX_LINES + 1);
  if (all.length > MAX_LINES)
    throw new Problem(
      'too_many_rows',
      'A file has at most 10,000 rows, and 50,000 lines with the blank ones.',
    );
  const rest = all.slice(from - 1).join('\n');
  const cells = delimiters.reduce((sum, one) => sum + rest.split(one, MAX_CELLS + 1).length, 0);
  if (cells > MAX_CELLS)
    throw invalid(
      'file',
      'A file has at most 1,000,000 cells. Take out the columns that are not needed.',
    );
  return rest;
}

/** A spreadsheet may save a million rows that were only ever formatted. */
function withoutBlankEnd(text: string): string {
  const blank = new Set([...DELIMITERS, ' ', '\n']);
  let last = text.length - 1;
  while (blank.has(text.charAt(last))) last--;
  const end = text.indexOf('\n', last + 1);
  return end < 0 ? text : text.slice(0, end);
}

/** A title need not be CSV. */
function cellsOf(line: string, delimiter: string): string[] {
  try {
    return readLines(line, [delimiter])[0]?.cells ?? [];
  } catch (error) {
    if (error instanceof Problem) return [];
    throw error;
  }
}

function tidy(cell: string): string {
  return cell.normalize('NFC').replace(INVISIBLE, '').replace(/\s+/g, ' ').trim();
}

function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if ((first === 0xff && second === 0xfe) || second === 0) return iconv.decode(buffer, 'utf-16le');
  if ((first === 0xfe && second === 0xff) || first === 0) return iconv.decode(buffer, 'utf-16be');
  // Not TextDecoder for the code page: some versions of Node read it as Latin-1.
  return iconv.decode(buffer, isUtf8(bytes) ? 'utf-8' : 'windows-1252');
}
