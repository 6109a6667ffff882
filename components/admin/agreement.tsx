import type { ReactNode } from 'react';
import { AGREE_FIELD } from '@/lib/agreement';
import type { ActionFailure } from '@/lib/forms';
import { Alert } from '../ui/alert';
import { Checkbox } from '../ui/checkbox';

/** What a refused save would remove, with the box that lets it go ahead. Nothing for any other refusal. */
export function Agreement({ failure }: { failure: ActionFailure | undefined }): ReactNode {
  const name = Object.keys(failure?.errors ?? {}).find((one) => one.startsWith(AGREE_FIELD));
  if (!name) return null;
  return (
    <div className="grid grid-cols-1 gap-3">
      <Alert message={`Nothing was saved yet. ${failure?.message}`} />
      <Checkbox key={name} name={name}>
        I understand. Save it anyway.
      </Checkbox>
    </div>
  );
}
