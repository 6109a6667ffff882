import type { ReactNode } from 'react';
import { AGREE_FIELD } from '@/lib/agreement';
import type { ActionFailure } from '@/lib/forms';
import { Alert } from '../ui/alert';
import { Checkbox } from '../ui/checkbox';
import { HiddenFields } from '../ui/hidden-fields';

/** What a refused save would remove, with the box that lets it go ahead. */
export function Agreement({ failure }: { failure: ActionFailure | undefined }): ReactNode {
  const name = Object.keys(failure?.errors ?? {}).find((one) => one.startsWith(AGREE_FIELD));
  // It has been given, and the form was refused for something else.
  const given = Object.entries(failure?.values ?? {}).filter(([one]) =>
    one.startsWith(AGREE_FIELD),
  );
  if (!name) return <HiddenFields values={Object.fromEntries(given)} />;
  return (
    <div className="grid grid-cols-1 gap-3">
      <Alert message={`Nothing was saved yet. ${failure?.message}`} />
      <Checkbox key={name} name={name}>
        I understand. Save it anyway.
      </Checkbox>
    </div>
  );
}
