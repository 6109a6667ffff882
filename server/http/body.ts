import { giveWay } from '../give-way';
import { invalid, Problem } from '../problem';

export const MAX_BODY_BYTES = 1024 * 1024;

/** For the routes that anyone may call. The largest that they need is a passkey's answer. */
export const MAX_PUBLIC_BODY_BYTES = 64 * 1024;

/** What reads a body may recurse into it. A definition nests at most 64 levels. */
const MAX_DEPTH = 200;

const received = new WeakMap<Request, Promise<Uint8Array>>();

/** Waits for the whole body. Reading stops at the limit, whatever length the client declared. */
export function receive(request: Request, maxBytes = MAX_BODY_BYTES): Promise<Uint8Array> {
  const bytes = received.get(request) ?? readBytes(request, maxBytes);
  received.set(request, bytes);
  return bytes;
}

export function tooLarge(maxBytes = MAX_BODY_BYTES): Problem {
  const limit = maxBytes < 2 ** 20 ? `${maxBytes / 2 ** 10} KiB` : `${maxBytes / 2 ** 20} MiB`;
  return new Problem('body_too_large', `The body must be at most ${limit}.`);
}

export async function readJson(request: Request, maxBytes?: number): Promise<object> {
  const bytes = await receive(request, maxBytes);
  if (bytes.length > MAX_PUBLIC_BODY_BYTES) await giveWay();
  const body = parse(bytes);
  if (typeof body !== 'object' || body === null || Array.isArray(body)) {
    throw new Problem('invalid_json', 'The body must be a JSON object.');
  }
  requireStorable(body, 1);
  return body;
}

export function hasType({ headers }: Request, type: string): boolean {
  return headers.get('content-type')?.split(';', 1)[0]?.trim().toLowerCase() === type;
}

export function readQuery(request: Request): Record<string, string> {
  return Object.fromEntries(new URL(request.url).searchParams);
}

async function readBytes({ body, headers }: Request, maxBytes: number): Promise<Uint8Array> {
  if (Number(headers.get('content-length')) > maxBytes) throw tooLarge(maxBytes);
  const chunks: Uint8Array[] = [];
  const reader = body?.getReader();
  let size = 0;
  for (let read = await reader?.read(); read?.value; read = await reader?.read()) {
    size += read.value.byteLength;
    if (size > maxBytes) throw tooLarge(maxBytes);
    chunks.push(read.value);
  }
  return Buffer.concat(chunks);
}

function parse(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch {
    throw new Problem('invalid_json', 'The body must be valid JSON in UTF-8.');
  }
}

/** Not a reviver of `JSON.parse`, which is slow over a long list of numbers. */
function requireStorable(holder: object, depth: number): void {
  if (depth > MAX_DEPTH)
    throw new Problem('invalid_json', `The body must nest at most ${MAX_DEPTH} levels.`);
  const values: unknown[] = Array.isArray(holder) ? holder : Object.values(holder);
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (typeof value === 'object' && value !== null) requireStorable(value, depth + 1);
    if (typeof value !== 'string' || !value.includes('\0')) continue;
    const field = Array.isArray(holder)
      ? `${index}`
      : (Object.keys(holder)[index] ?? '').slice(0, 100);
    throw invalid(field, `${field} must not contain a NUL character.`);
  }
}
