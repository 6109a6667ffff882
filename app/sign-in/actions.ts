'use server';

import type { FlowForm } from '@/lib/auth/flow';
import { login } from '@/server/flows/login';
import { submitPage } from '@/server/http/flow-page';

export async function submitLogin(_previous: FlowForm, form: FormData): Promise<FlowForm> {
  return submitPage(login, form);
}
