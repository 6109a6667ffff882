import { singleton } from '../singleton';
import { probePool } from './client';

const probing = singleton('probe', (): { answer?: Promise<boolean> } => ({}));

/** On a connection of its own, so that it waits behind no other work. Callers share one probe. */
export function databaseAnswers(): Promise<boolean> {
  const state = probing();
  state.answer ??= probePool()
    .query('SELECT 1')
    .then(
      () => true,
      () => false,
    )
    .finally(() => {
      state.answer = undefined;
    });
  return state.answer;
}
