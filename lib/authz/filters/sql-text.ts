import type { Value } from './filter';

export type Sql = {
  /** With `$1`, `$2`, … for the values. */
  text: string;
  values: (Value | Value[])[];
  /** The text around the values, for a query builder's `sql` tag. */
  strings: TemplateStringsArray;
};

type Token = string | { value: Value | Value[] };

/** SQL in the making. Text enters only from a template or as a quoted name; all else is a value. */
export class Fragment {
  constructor(readonly tokens: readonly Token[]) {}
}

export function sql(
  strings: TemplateStringsArray,
  ...parts: (Fragment | Value | Value[])[]
): Fragment {
  const tokensOf = (part: (typeof parts)[number] | undefined): readonly Token[] => {
    if (part === undefined) return [];
    return part instanceof Fragment ? part.tokens : [{ value: part }];
  };
  return new Fragment(strings.flatMap((text, index) => [text, ...tokensOf(parts[index])]));
}

/** Such as `"public"."documents"`. */
export function name(...parts: readonly string[]): Fragment {
  return new Fragment([parts.map((part) => `"${part.replaceAll('"', '""')}"`).join('.')]);
}

export function join(parts: readonly Fragment[], separator: Fragment): Fragment {
  return new Fragment(
    parts.flatMap(({ tokens }, index) => (index > 0 ? [...separator.tokens, ...tokens] : tokens)),
  );
}

export function finish({ tokens }: Fragment, firstParameter: number): Sql {
  const strings = [''];
  const values: Sql['values'] = [];
  for (const token of tokens) {
    if (typeof token === 'string') strings[strings.length - 1] += token;
    else {
      values.push(token.value);
      strings.push('');
    }
  }
  const text = strings
    .map((part, index) => (index > 0 ? `$${firstParameter + index - 1}${part}` : part))
    .join('');
  return { text, values, strings: Object.assign([...strings], { raw: strings }) };
}

/** The text as part of a LIKE pattern, in which it stands only for itself. */
export function escapeLike(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}
