import { onlyIf, type Step } from '../define';
import { askPasswordOf } from './credentials';
import { secondFactor } from './second-factor';

/** A signed-in user shows that it is still they: by a factor, or without one by password. No device skips it. */
export const stepUp: readonly Step[] = [
  ...secondFactor,
  ...onlyIf(({ state }) => !state.isVerified, [askPasswordOf('user')]),
];
