import { LRUCache } from 'lru-cache';
import { RE2JS } from 're2js';
import { LIMITS } from '../limits';
import type { Truth } from './logic';

const compiled = new LRUCache<string, RE2JS | string>({ max: 256, memoMethod: compile });

/** RE2 runs in time linear in the text, whoever wrote the pattern. */
export function matches(text: unknown, pattern: unknown): Truth {
  const regex = typeof pattern === 'string' ? parseRegex(pattern) : pattern;
  return typeof text === 'string' && regex instanceof RE2JS ? regex.test(text) : undefined;
}

/** The regex, or what is wrong with it. */
export function parseRegex(pattern: string): RE2JS | string {
  if (pattern.length > LIMITS.regexLength) {
    return `A pattern has at most ${LIMITS.regexLength} characters.`;
  }
  return compiled.memo(pattern);
}

// Quoted text, an escape, a class, a counted repeat, or any one character.
const TOKEN =
  /\\Q.*?(?:\\E|$)|\\[pPx]\{[^}]*\}|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\[]|\[(?!:\^?\w+:\]))*\]|\{(\d+)(?:,(\d*))?\}|./gs;

/** Its length with each counted repeat written out. Compiling takes time in step with that. */
export function expandedLength(pattern: string): number {
  const outer: number[] = [];
  let [length, last] = [0, 0];
  for (const [token, least, most] of pattern.matchAll(TOKEN)) {
    if (token === '(') {
      outer.push(length);
      length = 0;
    } else if (token === ')') {
      last = length + 2;
      length = (outer.pop() ?? 0) + last;
    } else if (least !== undefined) {
      length += last * Math.max(Number(most || least) - 1, 0);
    } else {
      last = token.startsWith('\\Q') ? token.length : 1;
      length += last;
    }
  }
  return outer.reduce((sum, one) => sum + one, length) + classCost(pattern);
}

/** Unicode classes are long lists, and ignoring case takes a step for each character of a range. */
function classCost(pattern: string): number {
  const named = pattern.match(/\\p/gi)?.length ?? 0;
  const ranges = /\(\?\w*i/.test(pattern) ? pattern.matchAll(/(?=-(?:\\x\{(\w+)\}|(.)))/gsu) : [];
  const ends = [...ranges].map(
    ([, hex, end]) => (hex ? Number.parseInt(hex, 16) : end?.codePointAt(0)) || 0,
  );
  return named * 50 + Math.floor(ends.reduce((sum, end) => sum + end, 0) / 100);
}

function compile(pattern: string): RE2JS | string {
  if (expandedLength(pattern) > LIMITS.regexExpanded) {
    return `With its repeats and Unicode classes written out, a pattern has at most ${LIMITS.regexExpanded} characters.`;
  }
  try {
    return RE2JS.compile(pattern);
  } catch (error) {
    const cause = (error as Error).message;
    return `${cause}. Patterns are RE2, which has no lookaround or backreferences.`;
  }
}
