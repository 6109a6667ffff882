import type { FormEvent, ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Disclosure } from '@/components/ui/disclosure';
import type { Assumed } from '@/lib/console/impact';
import { readFields } from '@/lib/forms';
import { assumptionSentence, CircumstanceFields } from '../circumstances';
import type { Circumstances } from './use-preview';

export function Assumption({
  assumed,
  isCircumstantial,
  onChange,
}: {
  assumed: Assumed;
  isCircumstantial: boolean;
  onChange(given: Circumstances): void;
}): ReactNode {
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    onChange(readFields(new FormData(event.currentTarget)));
  };
  return (
    <Disclosure
      isOpen={isCircumstantial}
      summary={<span className="font-normal">{assumptionSentence(assumed)}</span>}
    >
      {isCircumstantial && (
        <p className="font-medium">
          These rules depend on when or from where a request comes, so the answer above holds only
          for this one. Try others.
        </p>
      )}
      <form onSubmit={submit} className="flex flex-wrap items-end gap-3">
        <CircumstanceFields
          at={new Date(assumed.at).toISOString().slice(0, 16)}
          address={assumed.address ?? ''}
        />
        <Button type="submit">Preview again</Button>
      </form>
    </Disclosure>
  );
}
