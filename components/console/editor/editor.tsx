'use client';

import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useEffect, useState } from 'react';
import { useTenant } from '@/components/permissions/provider';
import { Button } from '@/components/ui/button';
import { TextField } from '@/components/ui/field';
import type { Issue } from '@/lib/authz/errors';
import { LIMITS } from '@/lib/authz/limits';
import type { Role } from '@/lib/authz/types';
import { isSame } from '@/lib/console/combine';
import type { Checked, Definition, Draft, Kind, Opened } from '@/lib/console/drafts';
import { freeId, isPolicy, KINDS, nameOf } from '@/lib/console/drafts';
import type { Names, Vocabulary } from '@/lib/console/vocabulary';
import type { Choice } from '@/lib/form-fields';
import { counted } from '@/lib/text';
import { apiPath, post } from '../api';
import { Review } from '../preview/review';
import { useSettled } from '../use-settled';
import { ActionBar } from './action-bar';
import { EditingContext } from './context';
import { Issues } from './issues';
import { PolicyForm } from './policy-form';
import { RoleForm } from './role-form';
import { Views } from './views';

export type EditorProps = {
  kind: Kind;
  /** Left out for a new one. */
  id?: string;
  /** What stands now, and what the editor starts from: the same, an earlier version or a copy. */
  opened: Pick<Opened, 'definition' | 'basis'>;
  start: Definition;
  vocabulary: Vocabulary;
  roles: readonly Role[];
  takenIds: readonly string[];
  holders: number;
  startsInReview: boolean;
};

/** Nothing is saved but from the review, which shows what the change would do. */
export function Editor({
  kind,
  id,
  start,
  roles,
  takenIds,
  holders,
  startsInReview,
  ...given
}: EditorProps): ReactNode {
  // A new render of the page must not move the basis, or another's change would be overwritten.
  const [opened, setOpened] = useState(given.opened);
  const [definition, setDefinition] = useState(start);
  const [isUnreadable, setUnreadable] = useState(false);
  const [step, setStep] = useState<'edit' | 'save' | 'delete'>(startsInReview ? 'save' : 'edit');
  const [learnt, setLearnt] = useState<Names>({});

  const vocabulary = { ...given.vocabulary, names: { ...given.vocabulary.names, ...learnt } };
  const learn = (refersTo: string, { value, label }: Choice): void =>
    setLearnt((names) => ({ ...names, [`${refersTo}:${value}`]: label }));
  const draft = { kind, id: id ?? definition.id, definition, basis: opened.basis };
  const isNamed = nameOf(definition).trim() !== '';
  const { issues, isChecking } = useCheck(isNamed ? draft : null);
  const errors = issues.filter(({ type }) => type === 'error').length;
  const isChanged = !isSame(definition, opened.definition);
  const isUnsaved = isUnreadable || !isSame(definition, start);
  useLeaveWarning(isUnsaved);

  if (step !== 'edit') {
    const rebase = (theirs: Opened, next: Definition | null): void => {
      setOpened(theirs);
      if (next) setDefinition(next);
    };
    return (
      <Review
        key={opened.basis}
        draft={step === 'delete' ? { ...draft, definition: null } : draft}
        before={opened.definition}
        {...{ vocabulary, holders }}
        onBack={() => setStep('edit')}
        onRebase={rebase}
      />
    );
  }

  const read = (next: Definition | null): void => {
    setUnreadable(!next);
    if (next) setDefinition({ ...next, id: id ?? next.id });
  };
  const rename = (name: string): void =>
    setDefinition({ ...definition, name, id: id ?? freeId(name, KINDS[kind], takenIds) });
  const obstacle = isUnreadable
    ? 'The text cannot be read yet.'
    : !isNamed
      ? 'Give it a name.'
      : errors > 0
        ? `${counted(errors, 'problem')} to mend.`
        : !isChanged
          ? 'No changes yet.'
          : undefined;

  return (
    <EditingContext value={{ vocabulary, learn, issues }}>
      <Views
        kind={kind}
        value={definition}
        onChange={read}
        isLocked={isUnreadable}
        notes={<Issues issues={issues} hasPaths />}
      >
        <div className="grid grid-cols-1 gap-4 sm:grid-cols-[1fr_2fr]">
          <TextField
            label="Name"
            autoComplete="off"
            maxLength={LIMITS.nameLength}
            value={nameOf(definition)}
            onChange={({ target }) => rename(target.value)}
          />
          <TextField
            label="Description"
            autoComplete="off"
            maxLength={LIMITS.textLength}
            value={definition.description ?? ''}
            onChange={({ target }) =>
              setDefinition({ ...definition, description: target.value || undefined })
            }
          />
        </div>
        <Issues issues={issues.filter(({ path }) => !/^(rules|permissions)\[/.test(path))} />
        {isPolicy(definition) ? (
          <PolicyForm value={definition} onChange={setDefinition} />
        ) : (
          <RoleForm value={definition} onChange={setDefinition} roles={roles} />
        )}
      </Views>
      <ActionBar
        isUnsaved={isUnsaved}
        status={obstacle ?? (isChecking ? 'Checking…' : 'No problems found.')}
      >
        {opened.definition && (
          <Button onClick={() => setStep('delete')}>
            <Trash2 />
            Delete
          </Button>
        )}
        <Button
          look="primary"
          aria-disabled={obstacle ? true : undefined}
          onClick={() => obstacle || setStep('save')}
        >
          Preview changes
        </Button>
      </ActionBar>
    </EditingContext>
  );
}

/** The server's own validation, whenever typing pauses. */
function useCheck(draft: Draft | null): { issues: readonly Issue[]; isChecking: boolean } {
  const [tenant, current] = [useTenant(), JSON.stringify(draft)];
  const settled = useSettled(current, 300);
  const { data, error, isFetching } = useQuery<Checked>({
    queryKey: ['check', settled],
    queryFn: async ({ signal }) =>
      (await post(apiPath(tenant, 'drafts/check'), JSON.parse(settled), signal)).json(),
    enabled: settled !== 'null',
    placeholderData: keepPreviousData,
    retry: false,
    gcTime: 0,
  });
  // It blocks nothing, since the preview and the save check again.
  const failed = error && [
    { type: 'warning', code: 'SYNTAX', path: '', message: error.message } as const,
  ];
  return {
    issues: draft ? (failed ?? data?.issues ?? []) : [],
    isChecking: isFetching || settled !== current,
  };
}

function useLeaveWarning(isUnsaved: boolean): void {
  useEffect(() => {
    if (!isUnsaved) return undefined;
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };
    window.addEventListener('beforeunload', (event) => event.preventDefault(), options);
    // Next follows a link without unloading the page.
    window.addEventListener(
      'click',
      (event) => {
        const isLeaving =
          event.target instanceof Element && event.target.closest('a[href^="/"]:not([target])');
        if (
          isLeaving &&
          !event.ctrlKey &&
          !event.metaKey &&
          !confirm('Leave without saving your changes?')
        )
          event.preventDefault();
      },
      options,
    );
    return () => listening.abort();
  }, [isUnsaved]);
}
