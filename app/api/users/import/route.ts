import { z } from 'zod';
import { MAX_FILE_BYTES } from '@/lib/console/imports';
import { importReport } from '@/server/api-schemas/answers';
import { TAGS } from '@/server/api-schemas/tags';
import { previewFlag } from '@/server/files/rows';
import { operation } from '@/server/http/operation';
import { userRoute } from '@/server/http/route';
import { importUsers } from '@/server/platform/import';

export const POST = userRoute(
  operation(
    {
      tag: TAGS.platform,
      summary: 'Import users from a file',
      query: z.object({ preview: previewFlag }),
      body: 'text/csv',
      isCheckedByService: true,
      gives: importReport,
    },
    ({ caller, body, query }) => importUsers(caller, body, query),
  ),
  { maxBytes: MAX_FILE_BYTES },
);
