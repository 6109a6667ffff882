import { z } from 'zod';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { publicRoute } from '@/server/http/route';
import { documentOf } from '@/server/openapi/build';

let document: string | undefined;

export const GET = publicRoute(
  operation(
    { tag: TAGS.service, summary: 'This document', gives: z.looseObject({ openapi: z.string() }) },
    async (): Promise<Response> => {
      // In development a route may have changed since.
      if (document === undefined || process.env.NODE_ENV === 'development')
        document = JSON.stringify(documentOf(await loadRouteFiles()));
      return new Response(document, { headers: { 'content-type': 'application/json' } });
    },
  ),
);

async function loadRouteFiles(): Promise<Record<string, unknown>> {
  // In Vite, `**` skips folders such as `.well-known`, and a glob leaves out its own file.
  const loaders = import.meta.glob([
    '/app/**/route.{ts,tsx,js,jsx}',
    '/app/.*/**/route.{ts,tsx,js,jsx}',
    '!/app/**/_*/**',
    '!/app/api/openapi.json/route.ts',
  ]);
  const loaded = await Promise.all(
    Object.entries(loaders).map(async ([file, load]) => [file, await load()]),
  );
  return { ...Object.fromEntries(loaded), '/app/api/openapi.json/route.ts': { GET } };
}
