import { ArrowDownRight, ArrowUpRight, CircleQuestionMark } from 'lucide-react';
import type { ReactNode } from 'react';
import { CardList } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { isSame } from '@/lib/console/combine';
import type { Change, Impact } from '@/lib/console/impact';
import { fieldWords } from '@/lib/console/sentences';
import { allOf, counted, inWords, plural } from '@/lib/text';

const FIRST_MEMBERS = 3;

const DIRECTIONS = {
  gain: { Icon: ArrowUpRight, colours: 'bg-accent-wash text-accent', bar: 'bg-accent' },
  lose: { Icon: ArrowDownRight, colours: 'bg-danger-wash text-danger', bar: 'bg-danger' },
};

const WHY_UNSURE = {
  'no-record': 'but no record of today shows a difference.',
  'too-many-records': 'and there are too many records to check each against such a rule.',
  'not-counted': 'but counting records takes the right to inspect members.',
};

export function ImpactReport({
  impact: { examined, affected, changes, unsure },
}: {
  impact: Impact;
}): ReactNode {
  // Whoever loses a record loses its fields too, which needs no saying.
  const told = changes.filter((one) => !one.fields || one.isApart || one.direction === 'gain');
  // Losses first: they are what breaks someone's day. An action speaks for fields that go with it.
  const shown = told
    .filter((change) => !changes.some((action) => goesWith(change, action)))
    .toSorted((one, other) => other.direction.localeCompare(one.direction));
  return (
    <>
      <p role="status" className="text-muted">
        {affected > 0 ? (
          <>
            <strong className="font-semibold text-ink">
              {affected.toLocaleString('en')} of {counted(examined, 'member')}
            </strong>{' '}
            would have other access than today.
          </>
        ) : (
          `None of the ${counted(examined, 'member')} would ${unsure.length > 0 ? 'be known to ' : ''}gain or lose anything at this moment.`
        )}
      </p>
      {shown.length + unsure.length > 0 && (
        <CardList label="Impact">
          {shown.map((change) => (
            <ChangeRow
              key={[change.direction, change.resource, change.action, change.fields].join()}
              change={change}
              fields={
                change.fields ??
                told.filter((one) => goesWith(one, change)).flatMap(({ fields }) => fields ?? [])
              }
            />
          ))}
          {unsure.map(({ resource, action, memberCount, why }) => (
            <li key={[resource, action, why].join()} className="flex gap-3 text-muted">
              <CircleQuestionMark className="mx-2 mt-0.5 size-4 shrink-0" />
              For {counted(memberCount, 'member')}, the rules to {inWords(action)}{' '}
              {plural(resource)} change, {WHY_UNSURE[why]}
            </li>
          ))}
        </CardList>
      )}
    </>
  );
}

/** Fields that come or go for just the members and records that the action itself does. */
function goesWith(change: Change, action: Change): boolean {
  return (
    change.fields !== null && action.fields === null && isSame({ ...change, fields: null }, action)
  );
}

function ChangeRow({ change, fields }: { change: Change; fields: readonly string[] }): ReactNode {
  const { direction, resource, action, memberCount, records, total, members } = change;
  const { Icon, colours, bar } = DIRECTIONS[direction];
  const named = allOf(fields.map(fieldWords));
  const what = !change.fields
    ? `${inWords(action)} ${plural(resource)}`
    : action === 'create'
      ? `set the ${named} of new ${plural(resource)}`
      : `${inWords(action)} the ${named} of ${plural(resource)}`;
  const rest = members.slice(FIRST_MEMBERS);
  return (
    <li className="flex gap-3">
      <span className={`grid size-8 shrink-0 place-items-center rounded-lg ${colours}`}>
        <Icon className="size-4" />
      </span>
      <div className="wrap-anywhere grid min-w-0 flex-1 grid-cols-1 gap-2">
        <div className="flex min-h-8 flex-wrap items-center gap-x-4 gap-y-1">
          <h3 className="min-w-0 flex-1 basis-56 font-medium">
            {counted(memberCount, 'member')} {direction}
            {memberCount === 1 && 's'} the right to {what}
          </h3>
          {total !== null && (
            <p className="flex items-center gap-2 text-muted text-xs">
              {records
                ? `${records.toLocaleString('en')} of ${counted(total, resource)}`
                : 'Only future ones'}
              <span className="h-1.5 w-20 overflow-hidden rounded-full bg-wash">
                <span
                  className={`block h-full ${bar}`}
                  style={{ width: `${Math.ceil((100 * (records ?? 0)) / (total || 1))}%` }}
                />
              </span>
            </p>
          )}
        </div>
        {!change.fields && named && <p className="text-muted text-xs">Fields: {named}</p>}
        <Members members={members.slice(0, FIRST_MEMBERS)} resource={resource} />
        {rest.length > 0 && (
          <Disclosure summary={`${(memberCount - FIRST_MEMBERS).toLocaleString('en')} more`}>
            <Members members={rest} resource={resource} />
            {memberCount > members.length && (
              <p className="text-muted">
                These are the {members.length} with the most {plural(resource)}.
              </p>
            )}
          </Disclosure>
        )}
      </div>
    </li>
  );
}

function Members({ members, resource }: Pick<Change, 'members' | 'resource'>): ReactNode {
  return (
    <ul className="grid grid-cols-1 gap-1">
      {members.map(({ id, name, records, example }) => (
        <li key={id} className="grid gap-x-4 sm:grid-cols-[11rem_1fr]">
          <span>{name}</span>
          <span className="text-muted">
            {records ? counted(records, resource) : records === 0 && 'Only future ones'}
            {example && `${records === 1 ? ':' : ', such as'} “${example.label}”`}
          </span>
        </li>
      ))}
    </ul>
  );
}
