import { benchAuthz } from '@/bench/authz';
import { Failure } from '../bootstrap/lifetime.js';

export default async function bench(): Promise<void> {
  const missed = await benchAuthz();
  if (missed.length > 0) throw new Failure(`Missed: ${missed.join('; ')}. Try an idle machine.`);
}
