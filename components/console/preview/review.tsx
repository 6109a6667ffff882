'use client';

import { useMutation } from '@tanstack/react-query';
import { LoaderCircle } from 'lucide-react';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { useEffect, useRef, useState } from 'react';
import { useTenant } from '@/components/permissions/provider';
import { Alert } from '@/components/ui/alert';
import { Button } from '@/components/ui/button';
import { SURFACE } from '@/components/ui/card';
import { SelectField } from '@/components/ui/field';
import { Section } from '@/components/ui/page';
import { withQuery } from '@/lib/auth/paths';
import type { Definition, Draft, Opened } from '@/lib/console/drafts';
import { KINDS } from '@/lib/console/drafts';
import type { Vocabulary } from '@/lib/console/vocabulary';
import { roleChoices } from '@/lib/console/vocabulary';
import { isConflict, newIdempotencyKey } from '@/lib/forms';
import { apiPath, tenantPath } from '@/lib/tenants';
import { counted } from '@/lib/text';
import { asRefusal, post } from '../api';
import { Changes } from '../changes';
import { ActionBar } from '../editor/action-bar';
import { RefusalAlert } from '../refusal-alert';
import { TestList } from '../test-list';
import { Assumption } from './assumption';
import { Conflict } from './conflict';
import { ImpactReport } from './impact';
import { usePreview } from './use-preview';

type Props = {
  draft: Draft;
  before: Definition | null;
  vocabulary: Vocabulary;
  /** How many hold the role. */
  holders: number;
  onBack(): void;
  onSaved(): void;
  onRebase(theirs: Opened, next: Definition | null): void;
};

const NO_ROLE = ' none';

/** A save would meet the same refusal. */
const FINAL = ['invalid_input', 'conflict', 'stale', 'not_found'];

/** After these, the save may have been made all the same. */
const UNANSWERED = ['unreachable', 'unavailable', 'internal_error'];

/** What a draft says, what it would do to whom, and the button that saves it. */
export function Review({
  draft: given,
  before,
  vocabulary,
  holders,
  onBack,
  onSaved,
  onRebase,
}: Props): ReactNode {
  const [tenant, router] = [useTenant(), useRouter()];
  const isDeleting = given.definition === null;
  const asksForHeir = isDeleting && given.kind === 'roles';
  const [heir, setHeir] = useState(holders > 0 ? '' : NO_ROLE);
  const isChosen = !asksForHeir || heir !== '';
  // With no holder in sight, nothing is said for any who have come since.
  const replacement = heir !== NO_ROLE ? heir : holders > 0 ? null : undefined;
  const draft = asksForHeir ? { ...given, replacement } : given;

  const preview = usePreview(isChosen ? draft : null);
  const finish = (): void => {
    onSaved();
    router.push(
      withQuery(tenantPath(tenant, draft.kind), { [isDeleting ? 'deleted' : 'saved']: draft.id }),
    );
    // Or Back would show the version before this one.
    router.refresh();
  };
  const [key] = useState(newIdempotencyKey);
  const save = useMutation({
    mutationFn: () => post(apiPath(tenant, 'drafts/save'), draft, undefined, key),
    onSuccess: finish,
  });
  const top = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    top.current?.focus();
    window.scrollTo({ top: 0 });
  }, []);

  const { checks, impact } = preview;
  const refusal = save.error ? asRefusal(save.error) : preview.refusal;
  if (refusal && isConflict(refusal.code))
    return (
      <Conflict
        {...{ draft, before, vocabulary, onRebase, onBack }}
        message={refusal.message}
        onDone={finish}
      />
    );

  const obstacles = checks?.obstacles ?? [];
  const isSaving = save.isPending || save.isSuccess;
  const isRefused = obstacles.length > 0 || FINAL.includes(preview.refusal?.code ?? '');
  const isBlocked = !isChosen || isRefused || isSaving;
  const status = isRefused
    ? 'This cannot be saved as it is.'
    : save.error && UNANSWERED.includes(asRefusal(save.error).code)
      ? 'It may have been saved. Trying again is safe.'
      : 'Nothing has been saved yet.';
  const verb = `${isDeleting ? 'Delete' : 'Save'} ${KINDS[draft.kind]}`;
  return (
    <>
      <section aria-label="The change" className="grid grid-cols-1 gap-3">
        <h2 ref={top} tabIndex={-1} className="font-semibold text-base outline-none">
          The change
        </h2>
        <Changes before={before} after={draft.definition} vocabulary={vocabulary} />
      </section>
      {asksForHeir && holders > 0 && (
        <SelectField
          label="What do its holders get instead?"
          hint={`${counted(holders, 'member')} ${holders === 1 ? 'holds' : 'hold'} it. Locations and end dates are kept.`}
          choices={[
            { value: '', label: 'Choose…' },
            { value: NO_ROLE, label: 'No other role' },
            ...roleChoices(vocabulary).filter(({ value }) => value !== draft.id),
          ]}
          value={heir}
          onChange={({ target }) => setHeir(target.value)}
        />
      )}
      {[...new Set(obstacles)]
        .filter((message) => message !== refusal?.message)
        .map((message) => (
          <Alert key={message} message={message} />
        ))}
      <RefusalAlert refusal={refusal} />
      {isChosen && (
        <Section title="Who gains or loses access">
          {impact ? <ImpactReport impact={impact} /> : <Waiting {...preview} />}
          {preview.premise && <Assumption {...preview.premise} onChange={preview.run} />}
        </Section>
      )}
      {checks && checks.tests.length > 0 && (
        <Section title="Test cases">
          <TestList tests={checks.tests} />
        </Section>
      )}
      <ActionBar isUnsaved status={status}>
        <Button onClick={onBack}>Back to editing</Button>
        <Button
          look={isDeleting ? 'danger' : 'primary'}
          aria-disabled={isBlocked || undefined}
          onClick={({ detail }) => isBlocked || detail > 1 || save.mutate()}
        >
          {isSaving && <LoaderCircle className="animate-spin" />}
          {impact || !isChosen || isRefused ? verb : `${verb} unseen`}
        </Button>
      </ActionBar>
    </>
  );
}

function Waiting({
  progress,
  refusal,
  isCancelled,
  cancel,
  run,
}: ReturnType<typeof usePreview>): ReactNode {
  const isStopped = isCancelled || refusal;
  const doing = progress
    ? `Compared ${progress.done.toLocaleString('en')} of ${counted(progress.total, 'member')}…`
    : 'Starting…';
  return (
    <div className={`${SURFACE} flex flex-wrap items-center gap-x-4 gap-y-2 px-5 py-4`}>
      <p role="status" className="flex-1 basis-40 text-muted">
        {isStopped ? 'The preview did not finish.' : doing}
      </p>
      {!isStopped && (
        <progress
          aria-label="Preview"
          className="w-48 accent-accent"
          value={progress?.done}
          max={progress?.total}
        />
      )}
      <Button onClick={() => (isStopped ? run() : cancel())}>
        {isStopped ? 'Run it again' : 'Cancel'}
      </Button>
    </div>
  );
}
