import { own } from '../../collections';
import { expandedLength } from '../conditions/regex';
import { LIMITS } from '../limits';
import { error, type Finding, type Place } from './findings';
import { isFrozen } from './frozen';

const count = (amount: number): string => amount.toLocaleString('en');

/** What a frozen role or policy adds to the whole. `bytes` is a guess at its memory. */
type Measure = { values: number; bytes: number; patterns: string[] };

const BYTES_A_VALUE = 50;

const measures = new WeakMap<object, Measure>();

/**
 * Whether the input is plain data of a bounded size. It runs first, so that later passes can recurse
 * without meeting a cycle, or a few shared objects that stand for billions.
 */
export function sizeError(input: unknown): Finding | undefined {
  const { fault, patterns } = measure(input, []);
  return fault ?? patternsError(new Set(patterns));
}

/** Roughly the memory that a role, a policy or a catalog takes, in bytes. */
export function weightOf(definition: object): number {
  return measure(definition, ['roles', 0]).bytes;
}

function measure(input: unknown, from: Place): Measure & { fault?: Finding } {
  const total: Measure = { values: 0, bytes: 0, patterns: [] };
  const at = [...from];

  function add({ values, bytes }: Omit<Measure, 'patterns'>): Finding | undefined {
    total.values += values;
    total.bytes += bytes;
    if (total.values <= LIMITS.values) return undefined;
    return error('TOO_LARGE', [], `Definitions hold at most ${count(LIMITS.values)} values.`);
  }

  function visitPart(value: unknown): Finding | undefined {
    // Only at the depth where definitions stand, since depth is limited too.
    if (at.length !== 2 || !isFrozen(value)) return visit(value);
    const known = measures.get(value);
    if (known) {
      for (const pattern of known.patterns) total.patterns.push(pattern);
      return add(known);
    }
    const [{ values, bytes }, earlier] = [total, total.patterns.length];
    const fault = visit(value);
    const patterns = total.patterns.slice(earlier);
    if (!fault)
      measures.set(value, { values: total.values - values, bytes: total.bytes - bytes, patterns });
    return fault;
  }

  function visit(value: unknown): Finding | undefined {
    const bytes = BYTES_A_VALUE + (typeof value === 'string' ? value.length : 0);
    const tooMany = add({ values: 1, bytes });
    if (tooMany) return tooMany;
    if (at.length > LIMITS.valueDepth) {
      return error('TOO_DEEP', at, `Data nests at most ${LIMITS.valueDepth} levels.`);
    }
    if (typeof value === 'string' && value.length > LIMITS.textLength) {
      return error('TOO_LARGE', at, `A text has at most ${count(LIMITS.textLength)} characters.`);
    }
    if (!isData(value)) return error('INVALID_TYPE', at, 'Definitions hold only JSON and dates.');
    if (typeof value !== 'object' || value === null) return undefined;
    const pattern = own(value, 'operator') === 'matches' && own(value, 'value');
    if (typeof pattern === 'string') total.patterns.push(pattern);

    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      if (key === '__proto__') return error('INVALID_TYPE', at, '"__proto__" cannot be a key.');
      at.push(key);
      const found = visitPart((value as Record<string | number, unknown>)[key]);
      if (found) return found;
      at.pop();
    }
    return undefined;
  }
  const fault = visitPart(input);
  return { ...total, fault };
}

/** One that is too long by itself is reported later, with its place, and never compiled. */
function patternsError(patterns: Iterable<string>): Finding | undefined {
  let total = 0;
  for (const pattern of patterns) {
    total += Math.min(expandedLength(pattern.slice(0, LIMITS.regexLength)), LIMITS.regexExpanded);
    if (total <= LIMITS.regexExpandedInAll) continue;
    const limit = count(LIMITS.regexExpandedInAll);
    return error(
      'TOO_LARGE',
      [],
      `With their repeats written out, all patterns have at most ${limit} characters.`,
    );
  }
  return undefined;
}

export function countError(
  what: 'roles' | 'policies' | 'rules',
  amount: number,
  at: Place = [],
): Finding | undefined {
  if (amount <= LIMITS[what]) return undefined;
  const message = `There are ${count(amount)} ${what}, and the limit is ${count(LIMITS[what])}.`;
  return error('TOO_LARGE', at, message);
}

function isData(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value !== 'object') return ['string', 'boolean', 'undefined'].includes(typeof value);
  if (value instanceof Date) return !Number.isNaN(value.getTime());
  if (value === null || Array.isArray(value)) return true;
  // A class instance could inherit an `effect` that a copy would lose.
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
