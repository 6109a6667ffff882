import { defineFlow } from './define';
import { askCredentials } from './steps/credentials';
import { signInTail } from './steps/sign-in-tail';

export const login = defineFlow('login', [askCredentials, ...signInTail]);
