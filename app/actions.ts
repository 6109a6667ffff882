'use server';

import { redirect } from 'next/navigation';
import { publicAction } from '@/server/http/action';
import { signOutBrowser } from '@/server/http/caller';

export const signOut = publicAction(async (): Promise<void> => {
  await signOutBrowser();
  redirect('/sign-in');
});
