/** The directives of the Content-Security-Policy that a product can add sources to. */
export const OPEN_DIRECTIVES = [
  'connect-src',
  'font-src',
  'frame-src',
  'img-src',
  'media-src',
  'style-src',
  'worker-src',
] as const;

export type ContentSources = { [Name in (typeof OPEN_DIRECTIVES)[number]]?: readonly string[] };

const HOST = String.raw`(\*\.[a-z\d-]+\.)?[a-z\d-]+(\.[a-z\d-]+)*`;

/** An origin with perhaps a path, or one of two schemes. No keyword, and nothing that ends the directive. */
export const SOURCE = new RegExp(
  String.raw`^(data:|blob:|(https?|wss?)://${HOST}(:\d{1,5})?(/[\w./~%@-]*)?)$`,
);
