'use client';

import { LoaderCircle } from 'lucide-react';
import type { FormEvent, ReactNode } from 'react';
import { useState, useTransition } from 'react';
import { withQuery } from '@/lib/auth/paths';
import type { ImportReport, ImportRow } from '@/lib/console/imports';
import { MAX_FILE_BYTES } from '@/lib/console/imports';
import type { Fields } from '@/lib/forms';
import { readFields } from '@/lib/forms';
import { capitalized, counted } from '@/lib/text';
import { Badge } from '../ui/badge';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { TextArea, TextField } from '../ui/field';
import { Notice } from '../ui/notice';
import { Section } from '../ui/page';
import { Scrollable } from '../ui/scrollable';
import { asRefusal, call, Refusal } from './api';
import { RefusalAlert } from './refusal-alert';

type Props = {
  url: string;
  /** What a row becomes, such as "invitation". */
  noun: string;
  verb: { todo: string; done: string };
  placeholder: string;
  /** Their values go into the query. */
  children?: ReactNode;
};

type Sent = { bytes: ArrayBuffer; query: Fields; preview: boolean };

const MAX_SHOWN = 200;
const ORDER = { error: 0, skip: 1, add: 2 };

/** Rows from a file or the clipboard. What is carried out is the very bytes that were previewed. */
export function RowImport({ url, noun, verb, placeholder, children }: Props): ReactNode {
  const [last, setLast] = useState<Sent & { report: ImportReport }>();
  const [fault, setFault] = useState<Refusal>();
  const [isBusy, startTransition] = useTransition();

  function send(prepare: () => Promise<Sent>): void {
    if (isBusy) return;
    setFault(undefined);
    startTransition(async () => {
      try {
        const sent = await prepare();
        const headers = { 'content-type': 'text/csv' };
        const response = await call(
          withQuery(url, { ...sent.query, preview: String(sent.preview) }),
          { method: 'POST', headers, body: sent.bytes },
        );
        setLast({ ...sent, report: await response.json() });
      } catch (error) {
        setFault(asRefusal(error));
      }
    });
  }

  function preview(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const { rows = '', ...query } = readFields(form);
    send(async () => ({ bytes: await bytesOf(form.get('file'), rows), query, preview: true }));
  }

  const adding = last?.report.rows.filter(({ outcome }) => outcome === 'add').length ?? 0;
  return (
    <>
      <Card>
        <form
          method="post"
          onSubmit={preview}
          onChange={() => setLast(undefined)}
          className="grid grid-cols-1 gap-5"
        >
          <TextField
            label="CSV file"
            name="file"
            type="file"
            accept=".csv,.tsv,.txt,text/csv"
            hint="As your spreadsheet saves it. At most 10,000 rows and 8 MiB."
          />
          <TextArea
            label="Or paste rows"
            name="rows"
            rows={5}
            spellCheck={false}
            placeholder={placeholder}
          />
          {children}
          <div>
            <Button
              type="submit"
              look={last ? 'secondary' : 'primary'}
              aria-disabled={isBusy || undefined}
            >
              Preview
            </Button>
          </div>
        </form>
      </Card>
      <RefusalAlert refusal={fault} />
      {last && (
        <Section title={last.preview ? 'Preview' : 'Result'}>
          {!last.preview && <Notice message={`${counted(adding, noun)} ${verb.done}.`} />}
          <Report report={last.report} added={last.preview ? 'Ready' : capitalized(verb.done)} />
          {last.preview && adding > 0 && (
            <div>
              <Button
                look="primary"
                aria-disabled={isBusy || undefined}
                onClick={() => send(async () => ({ ...last, preview: false }))}
              >
                {isBusy && <LoaderCircle className="animate-spin" />}
                {verb.todo} {counted(adding, noun)}
              </Button>
            </div>
          )}
        </Section>
      )}
    </>
  );
}

async function bytesOf(file: FormDataEntryValue | null, pasted: string): Promise<ArrayBuffer> {
  const isChosen = file instanceof File && file.name !== '';
  if (isChosen && pasted.trim()) throw new Refusal('Give a file or pasted rows, not both.');
  const source = isChosen ? file : new Blob([pasted]);
  if (source.size > MAX_FILE_BYTES) throw new Refusal('The file must be at most 8 MiB. Split it.');
  return source.arrayBuffer().catch(() => {
    throw new Refusal('The file has changed or moved. Choose it again.');
  });
}

function Report({
  report: { rows, ignoredColumns },
  added,
}: {
  report: ImportReport;
  added: string;
}): ReactNode {
  const [limit, setLimit] = useState(MAX_SHOWN);
  const badges = {
    add: ['accent', added],
    skip: ['plain', 'Skipped'],
    error: ['danger', 'Error'],
  } as const;
  const count = (outcome: ImportRow['outcome']): number =>
    rows.filter((row) => row.outcome === outcome).length;
  const sorted = rows.toSorted((one, other) => ORDER[one.outcome] - ORDER[other.outcome]);
  return (
    <>
      <p role="status" className="wrap-anywhere text-muted">
        {count('add').toLocaleString('en')} {added.toLowerCase()},{' '}
        {count('skip').toLocaleString('en')} skipped, {counted(count('error'), 'error')}.
        {count('error') > 0 &&
          ' Rows with an error are left out. Mend them and run it again; nothing is done twice.'}
        {ignoredColumns.length > 0 &&
          ` Columns not used: ${ignoredColumns.slice(0, 20).join(', ')}.`}
      </p>
      <Scrollable label="Rows">
        <table className="w-full min-w-lg text-left [&_:is(th,td)]:px-4 [&_:is(th,td)]:py-2">
          <thead className="text-muted text-xs">
            <tr className="*:font-medium">
              {['Line', 'Email', 'Outcome', 'Details'].map((name) => (
                <th key={name} scope="col">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {sorted.slice(0, limit).map(({ line, email, outcome, message, detail }, index) => (
              <tr key={index} className="border-t">
                <td className="text-muted">{line}</td>
                <td className="wrap-anywhere">{email}</td>
                <td>
                  <Badge tone={badges[outcome][0]}>{badges[outcome][1]}</Badge>
                </td>
                <td className="wrap-anywhere text-muted">{message ?? detail}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scrollable>
      {rows.length > limit && (
        <div>
          <Button onClick={() => setLimit(rows.length)}>
            Show all {counted(rows.length, 'row')}
          </Button>
        </div>
      )}
    </>
  );
}
