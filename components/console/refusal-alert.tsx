import { type ReactNode, use } from 'react';
import { FormPlace } from '../ui/action-form';
import { Alert } from '../ui/alert';
import { Refusing } from '../ui/way-on';
import type { Refusal } from './api';

/** A route's refusal, with the same way on as a form's. */
export function RefusalAlert({ refusal }: { refusal: Refusal | undefined }): ReactNode {
  const { tenant } = use(FormPlace);
  if (!refusal) return null;
  const { message, code } = refusal;
  return (
    <Refusing value={{ message, code, tenant }}>
      <Alert message={message} />
    </Refusing>
  );
}
