/** @module-tag slow */

import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { temporaryFolder } from '@/test/helpers';
import { defineEvent } from '../audit/product-events';
import { defineFeature } from '../features/feature';
import { defineForm, proceed } from '../flows/define';
import { defineProduct } from './product';

const role = (id, more) => ({ id, name: id, description: 'Works.', ...more });
const form = (id, more) =>
  defineForm({ id, input: z.object({}), submit: () => proceed(), ...more });
const event = (type) => defineEvent({ type, label: 'Done', details: z.object({}) });
const view = () => import('@/test/product/nickname-view');
const note = { note: { actions: ['read'], attributes: { ownerId: 'string' } } };
const notes = (more) => defineFeature({ resources: note, ...more });
const reading = [{ action: 'read', resource: 'note' }];

it('has a default for everything', () => {
  expect(defineProduct({ logo: undefined, roles: undefined })).toMatchObject({ roles: [] });
});

describe('a mistake in the definition names its file, its part and the cure', () => {
  it.each([
    [{ colours: {} }, /^There is no option "colours"\. Use name, logo, colors/],
    [{ name: ' ' }, /^name: It is required/],
    [{ name: 'Two\nlines' }, /^name: It must be a single line/],
    [{ logo: 'public/logo.svg' }, /^logo: Give the address .* such as \/logo.png/],
    [{ logo: '/../secret.png' }, /^logo: /],
    [{ colors: { accent: 'green' } }, /^colors.accent: Write .*#rrggbb/],
    [{ colors: { ink: { light: '#000000', dark: 'red;x' } } }, /^colors.ink.dark: Write a colour/],
    [{ mail: { logo: '/logo.svg' } }, /^mail.logo: Give the address of a png/],
    [{ roles: [role('admin')] }, /^roles\[0\].id: "admin" is also a built-in role/],
    [{ roles: [role('Admin')] }, /^roles\[0\].id: "Admin" is also a built-in role/],
    [{ roles: [role('a'), role('A')] }, /^roles\[1\].id: "a" is also the id of entry 0/],
    [
      { memberAttributes: { age: 'int' } },
      /^memberAttributes.age: Its type must be string, number/,
    ],
    [{ features: [undefined] }, /^features\[0\]: It must be what `defineFeature` returns/],
    [
      { features: [notes({ navigation: [{ label: 'Notes', segment: '/notes' }] })] },
      /^features\[0\].navigation\[0\].segment: Give the path after/,
    ],
    [{ events: [event('role.saved')] }, /^events\[0\].type: "role.saved" is also a built-in event/],
    [{ events: [event('Paid')] }, /^events\[0\].type: Write it like "expense.paid"/],
    [{ scopes: { email: 'Mail' } }, /^scopes.email: "email" is also a built-in scope/],
    [{ scopes: { 'two words': 'Words' } }, /no space or quote/],
    [
      { signup: { fields: { next: { label: 'Next', input: z.string() } } } },
      /^signup.fields.next: "next" is also a field that signup sends/,
    ],
    [{ signup: { fields: { team: { label: 'Team' } } } }, /^signup.fields.team.input: Give a zod/],
    [{ flows: [{ name: 'one', steps: [form('a')] }] }, /^flows\[0\].kind: It must be "account"/],
    [{ views: { team: {} } }, /^views.team: Give a function that loads it/],
    [{ contentSources: { 'script-src': [] } }, /^contentSources: There is no option "script-src"/],
    ...['*', "'unsafe-inline'", 'https:', 'https://a.test; script-src *', 'https://*.com'].map(
      (one) => [
        { contentSources: { 'img-src': [one] } },
        /^contentSources\["img-src"\]\[0\]: Give an origin/,
      ],
    ),
  ])('in its shape (%#)', (parts, expected) => {
    expect(faultOf(() => defineProduct(parts))).toMatch(expected);
  });

  it.each([
    [
      { features: [notes({ permissions: { editor: reading } })] },
      /^feature 1 \(note\) has permissions for the role "editor", which is not among the roles/,
    ],
    [
      { features: [notes({ permissions: { admin: [{ ...reading[0], effect: 'deny' }] } })] },
      /has a deny for the role "admin".* Write it as a policy/,
    ],
    [
      {
        roles: [role('clerk')],
        features: [notes({ roles: [role('clerk', { permissions: [] })] })],
      },
      /^feature 1 \(note\) defines the role "clerk", and so does `roles` in product/,
    ],
    [
      { features: [notes({ navigation: [{ label: 'Notes', segment: 'n', resource: 'nota' }] })] },
      /names the unknown resource "nota" for the link "Notes"\. Use note/,
    ],
    [
      { features: [notes({ permissions: { admin: [{ action: 'raed', resource: 'note' }] } })] },
      /^In feature 1 \(note\), .*"raed".*"read"/,
    ],
    [{ roles: [role('lead', { inherits: ['clerk'] })] }, /^roles\[0\] \("lead"\).inherits.*clerk/],
    [{ logo: '/missing.png' }, /^logo: There is no file public\/missing.png\. Put it there/],
    [
      { demo: { accounts: [{ email: 'kit@acme.test', name: 'Kit', roles: { acme: 'boss' } }] } },
      /^demo.accounts\[0\]: There is no role "boss"/,
    ],
    [
      { flows: [{ name: 'login', kind: 'public', steps: [form('password')] }] },
      /^flows\[0\]: "login" is also the name of a built-in flow/,
    ],
    [
      { flows: [{ name: 'security', kind: 'account', steps: [form('password')] }] },
      /^flows\[0\]: \/account\/security is also a page/,
    ],
    [
      { flows: [{ name: 'poll', kind: 'public', steps: [form('vote')] }] },
      /^flows\[0\]: The form "vote" has no view\. Add one/,
    ],
    [
      { flows: [{ name: 'poll', kind: 'public', steps: [{ id: 'count', run: proceed }] }] },
      /^flows\[0\]: Begin it with a form/,
    ],
    [
      { flows: [{ name: 'badge', kind: 'sign-in', steps: [form('consent')] }] },
      /^flows\[0\]: "consent" is also the id of a built-in step/,
    ],
    [{ views: { taem: view } }, /^views.taem: No form has that id/],
  ])('in how its parts fit (%#)', async (parts, expected) => {
    const error = await start(parts).catch((thrown) => thrown);
    expect(error.name).toBe('ProductMistake');
    expect(error.message.replace('product/index.ts: ', '')).toMatch(expected);
    expect(error.message).toMatch(/^product\/index.ts: /);
  });
});

it('starts with nothing defined, and warns of a faint accent', async () => {
  expect(await start({})).toEqual([]);
  expect(await start({ colors: { accent: '#ffd400' } })).toEqual([
    expect.stringContaining('#ffd400 are hard to read, with a contrast of 1.4 to 1'),
  ]);
});

it('stops at an added step without a view, but only warns a project on the first release', async () => {
  const root = temporaryFolder();
  cpSync('components/auth/views/index.ts', join(root, 'components/auth/views/index.ts'));
  mkdirSync(join(root, 'app/account'), { recursive: true });
  const check = async (config, parts = {}) => {
    writeFileSync(join(root, 'auth.config.ts'), config);
    return start(parts, root, [{ step: form('team'), before: 'start-session' }]);
  };
  const [today, fault] = [
    "import '@/gatehouse/product';",
    /^auth.config.ts: The step "team" has no view/,
  ];
  await expect(check(today)).rejects.toThrow(fault);
  expect(await check(today, { views: { team: view } })).toEqual([]);
  expect(await check('')).toEqual([expect.stringMatching(fault)]);
});

function faultOf(define) {
  expect(define).toThrow(/^product\/index.ts: /);
  try {
    define();
  } catch ({ message }) {
    return message.replace('product/index.ts: ', '');
  }
}

/** What a start checks before it opens the database. */
async function start(parts, root = undefined, steps = []) {
  vi.resetModules();
  vi.doMock('../product/definition', () => ({ product: defineProduct(parts) }));
  (await import('@/auth.config')).authConfig.steps = steps;
  return (await import('@/scripts/launch/product')).checkProduct(root);
}
