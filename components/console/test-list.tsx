import type { ReactNode } from 'react';
import type { TestCase } from '@/lib/console/impact';
import { inWords } from '@/lib/text';
import { formatMoment } from '@/lib/time';
import { Badge } from '../ui/badge';
import { CardList } from '../ui/card';
import { Setting } from '../ui/setting';

const RESULTS = {
  passes: { tone: 'accent', label: 'Passes' },
  fails: { tone: 'danger', label: 'Fails already' },
  breaks: { tone: 'danger', label: 'Would break' },
  'record-gone': { tone: 'plain', label: 'Its record is gone' },
} as const;

export function testSentence({ member, isAllowed, action, resource, record }: TestCase): string {
  const what = record
    ? record.label === null
      ? `a certain ${inWords(resource)}`
      : `“${record.label}”`
    : `${isAllowed ? 'every' : 'any'} ${inWords(resource)}`;
  return `${member.name} must ${isAllowed ? 'be able to' : 'not'} ${inWords(action)} ${what}`;
}

/** Those that do not pass come first. */
export function TestList({
  tests,
  actionsFor,
}: {
  tests: readonly TestCase[];
  actionsFor?(test: TestCase): ReactNode;
}): ReactNode {
  return (
    <CardList label="Test cases">
      {tests
        .toSorted(
          (one, other) => Number(one.result === 'passes') - Number(other.result === 'passes'),
        )
        .map((test) => (
          <Setting
            key={test.id}
            name={testSentence(test)}
            actions={actionsFor?.(test)}
            badge={<Badge tone={RESULTS[test.result].tone}>{RESULTS[test.result].label}</Badge>}
          >
            {[
              test.at !== null && `On ${formatMoment(test.at)}`,
              test.address && `From ${test.address}`,
            ]
              .filter(Boolean)
              .join(' · ')}
          </Setting>
        ))}
    </CardList>
  );
}
