import { refusal } from '../errors';
import { LIMITS } from '../limits';

/** The text of a file, whether it was saved as UTF-8 or UTF-16, with a BOM or CRLF or neither. */
export function decode(content: string | Uint8Array): string {
  // A text has at least as many bytes as it is long.
  if (content.length > LIMITS.fileBytes) {
    throw refusal('TOO_LARGE', '', `A policy file has at most ${LIMITS.fileBytes / 2 ** 20} MiB.`);
  }
  const text = (typeof content === 'string' ? content : fromBytes(content))
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n');
  if (text.includes('\0')) throw notUnicode();
  return text;
}

function fromBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw notUnicode();
  }
}

/** Without a BOM, the zero half of the first character shows UTF-16, as the YAML standard has it. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

function notUnicode(): Error {
  return refusal('SYNTAX', '', 'The file is not UTF-8 or UTF-16 text. Save it as UTF-8.');
}
