import { diffArrays } from 'diff';
import type { ReactNode } from 'react';
import { isSame } from '@/lib/console/combine';
import type { Definition } from '@/lib/console/drafts';
import { linesOf } from '@/lib/console/sentences';
import type { Vocabulary } from '@/lib/console/vocabulary';

type Props = { before: Definition | null; after: Definition | null; vocabulary: Vocabulary };

const LOOKS = {
  added: { Line: 'ins', sign: '+', said: 'Added', colours: 'bg-accent-wash' },
  removed: { Line: 'del', sign: '−', said: 'Removed', colours: 'bg-danger-wash' },
} as const;

/** What differs between two versions, in sentences. */
export function Changes({ before, after, vocabulary }: Props): ReactNode {
  const asJson = (one: Definition | null): string[] =>
    one ? JSON.stringify(one, null, 2).split('\n') : [];
  const said = changedLines(linesOf(before, vocabulary), linesOf(after, vocabulary));
  // A sentence leaves out ids and metadata.
  const lines =
    said.length > 0 || isSame(before, after) ? said : changedLines(asJson(before), asJson(after));
  if (lines.length === 0) return <p className="text-muted">Nothing differs.</p>;
  return (
    <ul aria-label="Changes" className="grid grid-cols-1 gap-1">
      {lines.map(({ text, look: { Line, sign, said: what, colours } }, index) => (
        <li key={index} className={`wrap-anywhere flex gap-2.5 rounded-md px-3 py-1.5 ${colours}`}>
          <span aria-hidden className="w-2.5 shrink-0 font-medium text-muted">
            {sign}
          </span>
          <span className="sr-only">{what}: </span>
          <Line className="min-w-0 no-underline">{text}</Line>
        </li>
      ))}
    </ul>
  );
}

function changedLines(
  before: string[],
  after: string[],
): { text: string; look: (typeof LOOKS)[keyof typeof LOOKS] }[] {
  const whole = [
    { value: before, added: false, removed: true },
    { value: after, added: true, removed: false },
  ];
  // Its time grows with the square of what differs.
  return (diffArrays(before, after, { maxEditLength: 500 }) ?? whole)
    .filter(({ added, removed }) => added || removed)
    .flatMap(({ value, added }) =>
      value.map((text) => ({ text, look: LOOKS[added ? 'added' : 'removed'] })),
    );
}
