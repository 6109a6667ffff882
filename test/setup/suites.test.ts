import { expect, inject, it } from 'vitest';
import { authConfig } from '@/auth.config';
import { product } from '@/product';
import { features } from '@/server/features/registry';
import * as fixtureConfig from '../product/auth.config';
import * as fixture from '../product/guarded';
import * as fixtureRegistry from '../product/registry';
import { suiteOf } from './suites';

// Written in parts, or this file would count as one that does these things.
const MOCKS = ['vi', "mock('./caller');"].join('.');
const USES_KIT = ["import { apiAs } from '@/gatehouse", "testing';"].join('/');

it.each([
  ['product/notes/model.test.ts', '', 'product'],
  ['product/notes/model.test-d.ts', '', 'product'],
  ['app/t/[tenant]/(product)/notes/actions.test.ts', '', 'product'],
  ['app/t/[tenant]/notes/actions.test.ts', '', 'product'],
  ['server/notes/model.test.ts', MOCKS, 'product'],
  ['server/notes.test.ts', '', 'product'],
  ['server/tenants/my-hook.test.ts', USES_KIT, 'product'],
  ['test/real-product/doors.test.ts', '', 'real-product'],
  ['server/tenants/security.test.ts', '', 'database'],
  ['server/sweep.test.ts', '', 'database'],
  ['lib/authz/filters/law.test.ts', '', 'database'],
  ['server/http/doors.test.ts', MOCKS, 'alone'],
  ['scripts/backup/backup.test.ts', '', 'commands'],
  ['lib/text.test.ts', '', 'pure'],
  ['server/http/operation.test-d.ts', '', 'pure'],
])('runs %s (%#) in its suite', (path, text, suite) => {
  expect(suiteOf(path, text)).toBe(suite);
});

it('gives our own tests the fixture, and none of the product’s files', async () => {
  expect(product).toBe(fixture.product);
  expect(authConfig).toBe(fixtureConfig.authConfig);
  expect(features).toBe(fixtureRegistry.features);
  expect(inject('routes').filter((file) => /\((product|examples)\)/.test(file))).toEqual([]);
  expect(Object.keys(await import('@/app/t/[tenant]/page'))).toEqual([]);
});
