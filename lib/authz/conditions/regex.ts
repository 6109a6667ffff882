import { LRUCache } from 'lru-cache';
import { RE2JS } from 're2js';
import { LIMITS } from '../limits';
import type { Truth } from './logic';

const compiled = new LRUCache<string, RE2JS | string>({ max: 256, memoMethod: compile });

/** RE2 runs in time linear in the text, whoever wrote the pattern. */
export function matches(text: string, pattern: string): Truth {
  const regex = parseRegex(pattern);
  return typeof regex === 'string' ? undefined : regex.test(text);
}

/** The regex, or what is wrong with it. */
export function parseRegex(pattern: string): RE2JS | string {
  return pattern.length > LIMITS.regexLength
    ? `A pattern has at most ${LIMITS.regexLength} characters.`
    : compiled.memo(pattern);
}

function compile(pattern: string): RE2JS | string {
  try {
    const regex = RE2JS.compile(pattern);
    return regex.programSize() > LIMITS.regexSize ? 'The pattern repeats too much.' : regex;
  } catch (error) {
    const cause = (error as Error).message;
    return `${cause}. Patterns are RE2, which has no lookaround or backreferences.`;
  }
}
