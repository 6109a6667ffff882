import { Ban, Check, Contrast } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Role } from '@/lib/authz/types';
import { nameOf } from '@/lib/console/drafts';
import type { Cell, Coverage } from '@/lib/console/matrix';
import { ancestorsOf, coverageOf, isIn } from '@/lib/console/matrix';
import type { Vocabulary } from '@/lib/console/vocabulary';
import { allOf, capitalized, counted, inWords, plural } from '@/lib/text';
import { Disclosure } from '../ui/disclosure';
import { Scrollable } from '../ui/scrollable';
import { Statements } from './statement';

type Props = {
  role: Role;
  roles: readonly Role[];
  vocabulary: Vocabulary;
  /** Without it, the matrix is only to be read. */
  onToggle?(cell: Cell): void;
};

/** Most resources have these. Their other actions share the last column. */
const COLUMNS = ['read', 'create', 'update', 'delete'];

const MARKS = {
  all: {
    words: 'allowed',
    Icon: Check,
    own: 'bg-accent text-surface',
    inherited: 'bg-accent-wash text-accent',
  },
  some: {
    words: 'allowed with limits',
    Icon: Contrast,
    own: 'bg-accent text-surface',
    inherited: 'bg-accent-wash text-accent',
  },
  denied: {
    words: 'denied',
    Icon: Ban,
    own: 'bg-danger text-surface',
    inherited: 'bg-danger-wash text-danger',
  },
};

export function Matrix({ role, roles, vocabulary, onToggle }: Props): ReactNode {
  const ancestors = ancestorsOf(role, roles);
  const box = (resource: string, action: string, isNamed: boolean): ReactNode => {
    const cell = { action, resource };
    const givers = ancestors.filter(({ permissions }) =>
      permissions.some((one) => isIn(cell, one)),
    );
    const coverage = coverageOf(
      cell,
      [role, ...givers].flatMap(({ permissions }) => permissions),
    );
    const isOwn = role.permissions.some((one) => isIn(cell, one));
    const name = `${capitalized(inWords(action))} ${plural(resource)}`;
    const state =
      (coverage === 'none' ? 'not allowed' : MARKS[coverage].words) +
      (givers.length > 0 ? `, ${isOwn ? 'also ' : ''}from ${allOf(givers.map(nameOf))}` : '');
    const className =
      'inline-flex min-h-7 min-w-7 items-center justify-center gap-1.5 rounded-md align-middle';
    const content = (
      <>
        <Mark coverage={coverage} isOwn={isOwn} />
        {isNamed && capitalized(inWords(action))}
      </>
    );
    return onToggle ? (
      <button
        key={action}
        type="button"
        aria-label={name}
        aria-pressed={isOwn}
        title={capitalized(state)}
        className={className}
        onClick={() => onToggle(cell)}
      >
        {content}
      </button>
    ) : (
      <span
        key={action}
        role="img"
        aria-label={`${name}: ${state}`}
        title={capitalized(state)}
        className={className}
      >
        {content}
      </span>
    );
  };

  return (
    <>
      <Scrollable label="Resources and actions">
        <table className="w-full min-w-2xl">
          <thead className="text-muted text-xs">
            <tr className="*:px-3 *:py-2.5 *:font-medium">
              <th scope="col" className="w-40 text-left">
                Resource
              </th>
              {COLUMNS.map((action) => (
                <th key={action} scope="col" className="w-16 capitalize">
                  {action}
                </th>
              ))}
              <th scope="col" className="text-left">
                Other actions
              </th>
            </tr>
          </thead>
          <tbody>
            {Object.entries(vocabulary.resources).map(([resource, { actions }]) => (
              <tr key={resource} className="border-t *:px-3 *:py-1.5">
                <th scope="row" className="text-left font-medium">
                  {capitalized(plural(resource))}
                </th>
                {COLUMNS.map((action) => (
                  <td key={action} className="text-center">
                    {actions.includes(action) && box(resource, action, false)}
                  </td>
                ))}
                <td>
                  <div className="flex flex-wrap gap-x-4">
                    {actions
                      .filter((action) => !COLUMNS.includes(action))
                      .map((action) => box(resource, action, true))}
                  </div>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scrollable>
      <p className="flex flex-wrap gap-x-4 gap-y-1.5 text-muted text-xs *:flex *:items-center *:gap-1.5">
        <span>
          <Mark coverage="all" isOwn />
          Allowed
        </span>
        <span>
          <Mark coverage="some" isOwn />
          On some records or fields
        </span>
        <span>
          <Mark coverage="all" isOwn={false} />
          From an included role
        </span>
        <span>
          <Mark coverage="denied" isOwn />
          Denied
        </span>
      </p>
    </>
  );
}

function Mark({ coverage, isOwn }: { coverage: Coverage; isOwn: boolean }): ReactNode {
  const box = 'grid size-4.5 shrink-0 place-items-center rounded-sm';
  if (coverage === 'none') return <span className={`${box} border border-edge`} />;
  const { Icon, own: mine, inherited } = MARKS[coverage];
  return (
    <span className={`${box} ${isOwn ? mine : inherited}`}>
      <Icon className="size-3" strokeWidth={3} />
    </span>
  );
}

/** The rules that come with the included roles, by role. */
export function Inherited({ role, roles, vocabulary }: Omit<Props, 'onToggle'>): ReactNode {
  return (
    <div className="grid grid-cols-1 gap-3 empty:hidden">
      {ancestorsOf(role, roles).map((ancestor) => (
        <Disclosure
          key={ancestor.id}
          summary={`From ${nameOf(ancestor)}: ${counted(ancestor.permissions.length, 'rule')}`}
        >
          <Statements definition={ancestor} vocabulary={vocabulary} />
        </Disclosure>
      ))}
    </div>
  );
}
