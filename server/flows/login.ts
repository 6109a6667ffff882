import { magicLink } from '../delivery/letters';
import { defineFlow } from './define';
import { askCredentials } from './steps/credentials';
import { awaitLinkOrCode, openLink, refuseDeadLink } from './steps/link';
import { signInTail } from './steps/sign-in-tail';

export const login = defineFlow(
  'login',
  [openLink, askCredentials, awaitLinkOrCode(magicLink), ...signInTail],
  {
    // A private page that is opened while a code is on its way leads here.
    resumesAt: ['code', 'pick-factor', 'factor'],
    async refusal(context) {
      const { given, state } = context;
      const isByLink = state.userId === undefined && (given.link ?? state.identifier) !== undefined;
      return isByLink && !(await context.policy('signIn')).magicLink
        ? 'switched-off'
        : refuseDeadLink(context);
    },
  },
);
