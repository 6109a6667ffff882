import { metadata } from '@/server/api-schemas/oauth';
import { oauthRoute } from '@/server/http/oauth';
import { serverMetadata } from '@/server/oauth/metadata';

export const GET = oauthRoute('public', serverMetadata, {
  summary: 'The same, for RFC 8414',
  gives: metadata,
});
