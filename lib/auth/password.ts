import { text } from '../text';
import { PASSWORD_LENGTH } from './password-length';

export const currentPassword = text('Password', PASSWORD_LENGTH.max).min(
  1,
  'Password is required.',
);

export const newPassword = text('Password', PASSWORD_LENGTH.max).refine(
  (password) => [...password.normalize('NFC')].length >= PASSWORD_LENGTH.min,
  `Use at least ${PASSWORD_LENGTH.min} characters.`,
);
