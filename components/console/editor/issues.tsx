import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Issue } from '@/lib/authz/errors';

/** The engine speaks of a file's keys. These say the same of the controls. */
const PLAINLY: readonly [RegExp, string][] = [
  [/\.value .* needs a value/, 'A condition has no value yet.'],
  [/\.value "in_cidr" takes/, 'Give networks such as 192.0.2.0/24. One address ends in /32.'],
  [/\.value "in_hours" takes/, 'Give two different times.'],
  [/\.value "on_weekdays" takes/, 'Choose at least one day.'],
  [/\.actions "/, 'Choose at least one action.'],
  [
    /can neither grant nor deny/,
    'This policy would do nothing. Let its rules give access, or add one that denies.',
  ],
  [/\.resources "/, 'Choose what the rule is about.'],
];

export function Issues({
  issues,
  hasPaths = false,
}: {
  issues: readonly Issue[];
  hasPaths?: boolean;
}): ReactNode {
  const lines = new Map(
    issues.map(({ type, path, message }) => {
      const plain = PLAINLY.find(([pattern]) => pattern.test(`${path} ${message}`))?.[1] ?? message;
      return [hasPaths && path ? `${path}: ${message}` : plain, type];
    }),
  );
  if (lines.size === 0) return null;
  return (
    <ul aria-label="Problems" className="grid grid-cols-1 gap-1">
      {[...lines].map(([message, type]) => (
        <li
          key={message}
          className={`wrap-anywhere flex gap-2 ${type === 'error' ? 'text-danger' : 'text-muted'}`}
        >
          <CircleAlert className="mt-0.5 size-4 shrink-0" />
          {message}
        </li>
      ))}
    </ul>
  );
}
