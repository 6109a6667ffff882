import { stringify } from 'csv-stringify/sync';
import { own } from '@/lib/collections';
import type { AuditEntry } from '@/lib/console/events';
import { Actor } from '../access/actor';
import { enterTenant } from '../access/enter';
import { recordEvent } from '../audit/events';
import { db } from '../database/client';
import { parseInput } from '../problem';
import { eventNames } from './event-names';
import { auditFilter, type Reader, readEvents, requireReader } from './log';

const BATCH = 500;

const asJson = (value: object | null): string => (value ? JSON.stringify(value) : '');

const COLUMNS: Record<string, (entry: AuditEntry) => string | null | undefined> = {
  'Time (UTC)': ({ at }) => new Date(at).toISOString(),
  Event: ({ type }) => own(eventNames, type),
  Type: ({ type }) => type,
  Actor: ({ actor }) => actor?.name,
  'Actor email': ({ actor }) => actor?.email,
  'Acting operator': ({ impersonator }) => impersonator?.name,
  'Operator email': ({ impersonator }) => impersonator?.email,
  User: ({ user }) => user?.name,
  'User email': ({ user }) => user?.email,
  About: ({ about }) => about,
  Address: ({ address }) => address,
  Before: ({ before }) => asJson(before),
  After: ({ after }) => asJson(after),
  Details: ({ details }) => asJson(details),
  Id: ({ id }) => id,
};

/** The whole of the filtered log as CSV, read a batch at a time as the client takes it. */
export async function exportEvents(reader: Reader, query: unknown): Promise<AsyncIterable<string>> {
  await requireReader(reader);
  const filter = parseInput(auditFilter, query);
  await recordEvent(db(), reader, 'audit.exported', {});

  async function* chunks(): AsyncGenerator<string> {
    // Without the mark, Excel reads UTF-8 as a legacy code page.
    yield `\uFEFF${asCsv([Object.keys(COLUMNS)])}`;
    let cursor: string | undefined;
    do {
      // A slow download must not outlast the right to it.
      const current =
        reader instanceof Actor ? await enterTenant(reader, reader.tenant.slug) : reader;
      await requireReader(current);
      const { items, nextCursor } = await readEvents(current, filter, cursor, BATCH);
      yield asCsv(items.map((entry) => Object.values(COLUMNS).map((cell) => cell(entry) ?? '')));
      cursor = nextCursor ?? undefined;
    } while (cursor);
  }
  return chunks();
}

function asCsv(rows: string[][]): string {
  return stringify(rows, { escape_formulas: true, quoted: true, record_delimiter: 'windows' });
}
