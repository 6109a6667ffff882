'use server';

import { redirect } from 'next/navigation';
import { signOutBrowser } from '@/server/http/caller';

export async function signOut(): Promise<void> {
  await signOutBrowser();
  redirect('/sign-in');
}
