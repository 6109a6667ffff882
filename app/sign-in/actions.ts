'use server';

import type { FlowForm } from '@/lib/auth/flow';
import { login } from '@/server/flows/login';
import { publicAction } from '@/server/http/action';
import { submitPage } from '@/server/http/flow-page';

export const submitLogin = publicAction(async (_previous: FlowForm, form: FormData) =>
  submitPage(login, form),
);
