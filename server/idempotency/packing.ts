import { Prisma } from '../database/generated/client';

// JSON for any value that Prisma gives. Each array starts with what it stands for, so no data can
// pass for a tag.

export function pack(value: unknown): unknown {
  if (typeof value === 'bigint') return ['bigint', String(value)];
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return ['list', value.map(pack)];
  if (value instanceof Date) return ['date', value.getTime()];
  if (value instanceof Uint8Array) return ['bytes', Buffer.from(value).toString('base64')];
  if (value instanceof Prisma.Decimal) return ['decimal', String(value)];
  return mapValues(value, pack);
}

export function unpack(packed: unknown): unknown {
  if (typeof packed !== 'object' || packed === null) return packed;
  if (!Array.isArray(packed)) return mapValues(packed, unpack);
  const [tag, held] = packed;
  if (tag === 'bigint') return BigInt(held);
  if (tag === 'date') return new Date(held);
  if (tag === 'bytes') return new Uint8Array(Buffer.from(held, 'base64'));
  if (tag === 'decimal') return new Prisma.Decimal(held);
  return held.map(unpack);
}

function mapValues(holder: object, change: (value: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(holder).map(([name, value]) => [name, change(value)]));
}
