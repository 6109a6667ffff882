import { Download, ScrollText } from 'lucide-react';
import type { ReactNode } from 'react';
import { withQuery } from '@/lib/auth/paths';
import { own } from '@/lib/collections';
import { isSame } from '@/lib/console/combine';
import type { AuditEntry } from '@/lib/console/events';
import { definitionsOf, EVENT_NAMES } from '@/lib/console/events';
import { fieldWords } from '@/lib/console/sentences';
import type { Vocabulary } from '@/lib/console/vocabulary';
import type { Page as Listed } from '@/lib/paging';
import { allOf, capitalized, inWords } from '@/lib/text';
import { formatMoment } from '@/lib/time';
import { Alert } from '../ui/alert';
import { DownloadLink } from '../ui/button';
import { CardList } from '../ui/card';
import { Disclosure } from '../ui/disclosure';
import { EmptyState } from '../ui/empty-state';
import { TextField } from '../ui/field';
import { FilterField, Filters } from '../ui/filters';
import { Page } from '../ui/page';
import { Pager } from '../ui/pager';
import { Changes } from './changes';

type Props = {
  page: Listed<AuditEntry> | undefined;
  fault: string | undefined;
  query: Record<string, string | undefined>;
  description: string;
  path: string;
  exportPath: string;
  groups: readonly string[];
  /** What each type is called, where the product has types of its own. */
  names?: Readonly<Record<string, string>>;
  userField: ReactNode;
  /** For the entries about roles and policies. */
  vocabulary?: Vocabulary;
};

export function AuditLog({
  page,
  fault,
  query,
  description,
  path,
  exportPath,
  groups,
  names = EVENT_NAMES,
  userField,
  vocabulary,
}: Props): ReactNode {
  const { event, user, from, to } = query;
  const events = [
    ...[...new Set(groups)].map((value) => ({ value, label: value })),
    ...(event && Object.hasOwn(names, event)
      ? [{ value: event, label: names[event] ?? event }]
      : []),
  ];
  return (
    <Page
      title="Audit log"
      description={description}
      actions={
        page && (
          <DownloadLink href={withQuery(exportPath, { event, user, from, to })}>
            <Download />
            Export CSV
          </DownloadLink>
        )
      }
    >
      <Filters path={path} submitLabel="Filter">
        <FilterField
          label="Event"
          name="event"
          any="Any event"
          choices={events}
          defaultValue={event}
        />
        {userField}
        <TextField key={`from ${from}`} label="From" name="from" type="date" defaultValue={from} />
        <TextField key={`to ${to}`} label="To" name="to" type="date" defaultValue={to} />
      </Filters>
      <Alert message={fault} />
      {page?.items.length === 0 && (
        <EmptyState icon={<ScrollText />} title="No entries">
          Nothing that matches has happened.
        </EmptyState>
      )}
      {page && page.items.length > 0 && (
        <CardList label="Entries">
          {page.items.map((entry) => (
            <Entry
              key={entry.id}
              entry={entry}
              name={own(names, entry.type) ?? entry.type}
              vocabulary={vocabulary}
            />
          ))}
        </CardList>
      )}
      <Pager path={path} query={query} nextCursor={page?.nextCursor ?? null} />
    </Page>
  );
}

function Entry({
  entry,
  name,
  vocabulary,
}: { entry: AuditEntry; name: string } & Pick<Props, 'vocabulary'>): ReactNode {
  const { type, at, actor, impersonator, user, about, address, details } = entry;
  const by = impersonator ? `${impersonator.name}, acting as ${actor?.name}` : actor?.name;
  const subject = [user && user.id !== actor?.id && user.name, about].filter(Boolean).join(' · ');
  const [was, is] = definitionsOf(entry);
  return (
    <li className="wrap-anywhere grid grid-cols-1 gap-x-4 gap-y-1 sm:grid-cols-[minmax(0,1fr)_auto]">
      <div>
        <p>
          <span
            className={`font-medium ${/denied|failed|risky|reused/.test(type) ? 'text-danger' : ''}`}
          >
            {name}
          </span>
          {subject && `: ${subject}`}
        </p>
        <p className="text-muted">
          {[by, details.byKeyId && 'with an API key', address, details.path]
            .filter(Boolean)
            .join(' · ')}
        </p>
      </div>
      <time dateTime={new Date(at).toISOString()} className="text-muted text-xs sm:pt-0.5">
        {formatMoment(at)}
      </time>
      {(changedKeys(entry).length > 0 || Array.isArray(details.fields)) && (
        <div className="sm:col-span-2">
          <Disclosure summary="Before and after">
            {vocabulary && (was ?? is) ? (
              <Changes before={was} after={is} vocabulary={vocabulary} />
            ) : (
              <Values entry={entry} />
            )}
          </Disclosure>
        </div>
      )}
      {!Object.hasOwn(EVENT_NAMES, type) && <OwnDetails details={details} />}
    </li>
  );
}

/** What the heading and the line under it show. */
const SHOWN_ABOVE = ['userId', 'resource', 'recordId', 'name', 'byKeyId'];

/** Of a product's event, whose details no other part of the page knows. */
function OwnDetails({ details }: Pick<AuditEntry, 'details'>): ReactNode {
  const rest = Object.entries(details).filter(([key]) => !SHOWN_ABOVE.includes(key));
  if (rest.length === 0) return null;
  return <p className="text-muted sm:col-span-2">{capitalized(shown(Object.fromEntries(rest)))}</p>;
}

/** The heading already names the record. */
function changedKeys({ before, after }: AuditEntry): string[] {
  return Object.keys({ ...before, ...after }).filter(
    (key) => key !== 'recordId' && !isSame(own(before, key) ?? null, own(after, key) ?? null),
  );
}

function Values({ entry }: { entry: AuditEntry }): ReactNode {
  const [{ before, after, details }, keys] = [entry, changedKeys(entry)];
  const fields = Array.isArray(details.fields) ? details.fields.map(fieldWords) : [];
  return (
    <>
      {keys.length > 0 && (
        <table className="w-full table-fixed text-left [&_td]:py-1 [&_td]:pr-3 [&_th]:py-1 [&_th]:font-normal [&_th]:text-muted">
          <thead>
            <tr>
              <th scope="col">What</th>
              <th scope="col">Before</th>
              <th scope="col">After</th>
            </tr>
          </thead>
          <tbody>
            {keys.map((key) => (
              <tr key={key} className="border-t">
                <th scope="row">{capitalized(inWords(key))}</th>
                <td>{before ? shown(own(before, key)) : '—'}</td>
                <td>{after ? shown(own(after, key)) : '—'}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {fields.length > 0 && <p className="text-muted">Fields written: {allOf(fields)}.</p>}
    </>
  );
}

function shown(value: unknown): string {
  if (value === null || value === undefined) return 'Not set';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (Array.isArray(value)) return value.map(shown).join(', ') || 'None';
  if (typeof value === 'object')
    return (
      Object.entries(value)
        .map(([key, part]) => `${inWords(key)}: ${shown(part)}`)
        .join(', ') || 'None'
    );
  const text = String(value);
  return /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(text) && Date.parse(text)
    ? formatMoment(Date.parse(text))
    : text;
}
