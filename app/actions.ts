'use server';

import { redirect } from 'next/navigation';
import type { PageForm } from '@/lib/auth/flow';
import { safeNextPath } from '@/lib/auth/next-path';
import { PATHS } from '@/lib/auth/paths';
import { readFields } from '@/lib/forms';
import { publicAction } from '@/server/http/action';
import { signOutBrowser } from '@/server/http/caller';
import { submitPage } from '@/server/http/flow-page';

export const signOut = publicAction(async (form: FormData): Promise<void> => {
  await signOutBrowser();
  redirect(safeNextPath(readFields(form).next ?? PATHS.signIn));
});

/** Public for every flow: the runner asks for a session and a permission where one needs them. */
export const submitFlow = publicAction(async (_previous: PageForm, form: FormData) =>
  submitPage(form),
);
