import { AsyncLocalStorage } from 'node:async_hooks';
import type { PreviewEvent } from '@/lib/console/impact';
import type { Preview } from '../console/preview/preview';
import { logError } from '../log';
import { toProblem } from './failure';

const encoder = new TextEncoder();

/** It asks for the next chunk only when the client has taken the last. A failure breaks the download off. */
export function csvResponse(name: string, chunks: AsyncIterable<string>): Response {
  const source = chunks[Symbol.asyncIterator]();
  // It is read after the handler has returned, and still counts against the tenant's share.
  const next = AsyncLocalStorage.bind(() => source.next());
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await next().catch((error: unknown) => {
        logError('An export was broken off', error);
        throw error;
      });
      if (done) controller.close();
      else controller.enqueue(encoder.encode(value));
    },
    cancel: async () => void (await source.return?.()),
  });
  const headers = {
    'content-type': 'text/csv; charset=utf-8',
    'content-disposition': `attachment; filename="${name}.csv"`,
  };
  return new Response(body, { headers });
}

/** One JSON object a line. Closing the connection cancels the work. */
export function previewResponse(preview: Preview): Response {
  const cancelling = new AbortController();
  const { signal } = cancelling;
  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      const tell = (event: PreviewEvent): void => {
        if (!signal.aborted) controller.enqueue(encoder.encode(`${JSON.stringify(event)}\n`));
      };
      void preview(tell, signal)
        .catch(async (error: unknown) => {
          if (!signal.aborted) tell({ type: 'failure', message: (await toProblem(error)).message });
        })
        .finally(() => signal.aborted || controller.close());
    },
    cancel: () => cancelling.abort(),
  });
  // nginx would otherwise hold the progress back until the end.
  const headers = { 'content-type': 'application/x-ndjson', 'x-accel-buffering': 'no' };
  return new Response(body, { headers });
}
