/** What a flow has to say on the page that it leads to. */
export const NEWS = {
  'account-deleted': 'Your account has been deleted, and you are signed out.',
  'password-changed': 'Your password has been changed.',
  'password-changed-everywhere':
    'Your password has been changed, and your other sessions are signed out.',
  'session-ended': 'Your session ended while that form was open. Sign in to go on.',
} as const;

export type News = keyof typeof NEWS;
