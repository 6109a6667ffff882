import { text } from '../text';
import { PASSWORD_LENGTH } from './password-rules';

export const password = text('Password', PASSWORD_LENGTH.max).min(1, 'Password is required.');
