import type { Flow, Step } from './define';
import type { ProductFlow } from './product-flow';
import { signInTail } from './steps/sign-in-tail';
import { stepUp } from './steps/step-up';

/** A product's flow with the checks of its kind, which it can therefore not leave out. */
export function withChecks(flow: ProductFlow): Flow {
  const { name, steps, refusal } = flow;
  if (flow.kind === 'public') return { name, steps, refusal };
  if (flow.kind === 'sign-in') return { name, steps: [...steps, ...signInTail], refusal };
  const first: readonly Step[] = flow.needsStepUp ? stepUp : [];
  // Every account has this permission, unless a platform role denies it.
  return { name, steps: [...first, ...steps], refusal, permission: 'verify' };
}
