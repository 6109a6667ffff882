import { expect, it } from 'vitest';
import { parseSettings } from './parse';

it('needs no setting for local mode', () => {
  const { mode, port, appUrl, dataDir } = parseSettings({ PORT: ' ' });
  expect([mode, port, appUrl.href, dataDir]).toEqual([
    'local',
    3000,
    'http://localhost:3000/',
    '.data',
  ]);
});

it.each(['http://localhost:8080', 'http://127.0.0.1', 'http://[::1]:1', 'https://app.localhost'])(
  'takes %s as local',
  (APP_URL) => expect(parseSettings({ APP_URL }).mode).toBe('local'),
);

it.each(['https://app.example.com', 'http://localhost.example.com', 'http://notlocalhost'])(
  'takes %s as production, and names each missing setting',
  (APP_URL) => {
    expect(() => parseSettings({ APP_URL })).toThrow('set DATABASE_URL, AUTH_SECRET, SMTP_URL.');
  },
);

it.each([
  ['PORT', 'eighty'],
  ['PORT', '65536'],
  ['PORT', '0x50'],
  ['APP_URL', 'localhost:3000'],
  ['APP_URL', 'http://localhost/app'],
  ['DATABASE_URL', 'mysql://u:hunter2@host/db'],
  ['DATABASE_URL', 'postgresql://u:hunter2@host/db?schema=other'],
  ['SMTP_URL', 'mail.example.com'],
  ['AUTH_SECRET', 'hunter2'],
  ['TRUSTED_PROXIES', '22'],
  ['TRUSTED_PROXIES', '10.0.0.0/33'],
])('refuses %s=%s in one line that does not repeat the value', (name, value) => {
  const parse = () => parseSettings({ [name]: value });
  expect(parse).toThrow(new RegExp(`^${name} must [^\n]+$`));
  expect(parse).toThrow(expect.objectContaining({ message: expect.not.stringContaining(value) }));
});
