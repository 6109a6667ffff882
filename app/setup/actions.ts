'use server';

import type { FlowForm } from '@/lib/auth/flow';
import { setup } from '@/server/flows/setup';
import { submitPage } from '@/server/http/flow-page';

export async function submitSetup(_previous: FlowForm, form: FormData): Promise<FlowForm> {
  return submitPage(setup, form);
}
