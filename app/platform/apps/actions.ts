'use server';

import { refresh } from 'next/cache';
import { redirect } from 'next/navigation';
import { AGREE_FIELD } from '@/lib/agreement';
import { PLATFORM } from '@/lib/console/platform';
import { type Fields, ticked } from '@/lib/forms';
import { userAction } from '@/server/http/action';
import { createApp, deleteApp, replaceAppSecret, updateApp } from '@/server/oauth/apps';
import { rotateSigningKey, withdrawSigningKey } from '@/server/oauth/keys';

export const create = userAction(async (caller, fields) => {
  const { id, secret } = await createApp(caller, {
    ...termsIn(fields),
    isPublic: fields.kind === 'public',
  });
  return { id, ...(secret && { secret }) };
});

export const update = userAction(async (caller, { id = '', ...fields }, seen) => {
  await updateApp(caller, id, termsIn(fields), { ...seen, agreed: ticked(fields, AGREE_FIELD) });
  refresh();
  return { done: 'Saved.' };
});

export const replaceSecret = userAction(async (caller, { id = '' }) => ({
  secret: await replaceAppSecret(caller, id),
}));

export const remove = userAction(async (caller, { id = '' }) => {
  await deleteApp(caller, id);
  redirect(PLATFORM.apps);
});

export const rotateKey = userAction(async (caller) => {
  await rotateSigningKey(caller);
  refresh();
});

export const withdrawKey = userAction(async (caller, { id = '' }) => {
  await withdrawSigningKey(caller, id);
  refresh();
});

function termsIn({ name, redirectUris = '', scopes = '', ...rest }: Fields): object {
  return {
    name,
    redirectUris: redirectUris
      .split('\n')
      .map((one) => one.trim())
      .filter(Boolean),
    scopes: scopes.split(/[\s,]+/).filter(Boolean),
    isResourceServer: 'isResourceServer' in rest,
  };
}
