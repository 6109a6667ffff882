import { KEY_HEADER, SIGNED_OUT, UNREACHABLE } from '@/lib/forms';
import { fetchAsPage } from '../ui/made-for';

/** A route's problem+json, or a failure to reach it. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly code = 'unreachable',
  ) {
    super(message);
  }
}

/** @throws {Refusal} unless it is answered with success. */
export async function call(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetchAsPage(url, init).catch(() => null);
  if (response?.ok) return response;
  const problem = await response?.json().catch(() => null);
  if (response?.status === 401) throw new Refusal(SIGNED_OUT, 'unauthenticated');
  throw new Refusal(problem?.detail ?? UNREACHABLE, problem?.code);
}

/** With an idempotency `key`, it can be sent again after a lost answer. */
export function post(
  url: string,
  body: unknown,
  signal?: AbortSignal,
  key?: string,
): Promise<Response> {
  const headers = { 'content-type': 'application/json', ...(key && { [KEY_HEADER]: key }) };
  return call(url, { method: 'POST', headers, body: JSON.stringify(body), signal });
}

export function asRefusal(error: unknown): Refusal {
  return error instanceof Refusal ? error : new Refusal(UNREACHABLE);
}

/** One JSON value a line, each as soon as it has arrived. */
export async function* jsonLines<Value>({ body }: Response): AsyncGenerator<Value> {
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
    const lines = (rest + read.value).split('\n');
    rest = lines.pop() ?? '';
    for (const one of lines) yield JSON.parse(one);
  }
}
