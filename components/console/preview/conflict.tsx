import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useTenant } from '@/components/permissions/provider';
import { Alert } from '@/components/ui/alert';
import { Button, ButtonLink } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import { Section } from '@/components/ui/page';
import { combine, isSame } from '@/lib/console/combine';
import type { Definition, Draft, Opened } from '@/lib/console/drafts';
import type { Vocabulary } from '@/lib/console/vocabulary';
import { apiPath, tenantPath } from '@/lib/tenants';
import { asRefusal, call } from '../api';
import { Changes } from '../changes';
import { ActionBar } from '../editor/action-bar';
import { RefusalAlert } from '../refusal-alert';

type Props = {
  draft: Draft;
  /** Null for a new one, whose id turned out to be taken. */
  before: Definition | null;
  vocabulary: Vocabulary;
  message: string;
  onRebase(theirs: Opened, next: Definition | null): void;
  onBack?(): void;
  /** For when what is saved is the draft itself, as after a save whose answer was lost. */
  onDone?(): void;
};

/** Someone else has saved first. Either way on leads to a new preview, against their version. */
export function Conflict({
  draft,
  before,
  vocabulary,
  message,
  onRebase,
  onBack,
  onDone,
}: Props): ReactNode {
  const { kind, id, definition: mine } = draft;
  const tenant = useTenant();
  const {
    data: theirs,
    error,
    refetch,
  } = useQuery<Opened>({
    queryKey: ['definition', kind, id],
    queryFn: async () => (await call(apiPath(tenant, 'drafts/basis', { kind, id }))).json(),
    gcTime: 0,
    retry: false,
  });
  if (onDone && theirs && isSame(theirs.definition, mine && { ...mine, scope: undefined })) {
    return (
      <>
        <Notice
          message={
            mine ? 'This is already saved, just as you have it.' : 'This is already deleted.'
          }
        />
        <ActionBar isUnsaved={false} status="Nothing is left to save.">
          <Button look="primary" onClick={onDone}>
            Done
          </Button>
        </ActionBar>
      </>
    );
  }

  const both = before && mine && theirs?.definition && combine(before, mine, theirs.definition);
  return (
    <>
      {error ? <RefusalAlert refusal={asRefusal(error)} /> : <Alert message={message} />}
      {theirs && (
        <Section title="Their change">
          <Changes before={before} after={theirs.definition} vocabulary={vocabulary} />
        </Section>
      )}
      <Section title="Your change">
        <Changes before={before} after={mine} vocabulary={vocabulary} />
      </Section>
      {mine && theirs?.definition && !both && (
        <p className="text-muted">
          You both changed the same part, so the two cannot be combined. Keeping yours undoes
          theirs.
        </p>
      )}
      <ActionBar isUnsaved status="You will see a new preview before anything is saved.">
        <ButtonLink href={tenantPath(tenant, kind)}>Discard mine</ButtonLink>
        {onBack && !before && <Button onClick={onBack}>Back to editing</Button>}
        {error && <Button onClick={() => void refetch()}>Try again</Button>}
        {theirs && (mine ?? theirs.definition) && (
          <Button onClick={() => onRebase(theirs, mine)}>Keep only mine</Button>
        )}
        {both && (
          <Button look="primary" onClick={() => onRebase(theirs, both)}>
            Combine both
          </Button>
        )}
      </ActionBar>
    </>
  );
}
