'use server';

import type { FlowForm } from '@/lib/auth/flow';
import { setup } from '@/server/flows/setup';
import { publicAction } from '@/server/http/action';
import { submitPage } from '@/server/http/flow-page';

export const submitSetup = publicAction(async (_previous: FlowForm, form: FormData) =>
  submitPage(setup, form),
);
