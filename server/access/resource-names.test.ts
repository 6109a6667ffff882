import { expect, it, vi } from 'vitest';

const feature = (label, resources) => ({
  resources,
  permissions: {},
  navigation: [{ label, segment: 'x', resource: Object.keys(resources)[0] }],
});

function startWith(...features) {
  vi.resetModules();
  vi.doMock('../features/registry', () => ({ features }));
  return import('./engine');
}

const readable = { attributes: {}, actions: ['read'] };

it.each(['member', 'policy', 'account'])('stops at a feature’s resource named %s', async (name) => {
  await expect(startWith(feature('Club', { [name]: readable }))).rejects.toThrow(
    `The resource "${name}" is defined twice: by feature 1 (Club) in server/features/registry.ts, and by a built-in resource.`,
  );
});

it('stops at two features that define one name differently, and names both', async () => {
  const other = feature('Shop', { note: { ...readable, actions: ['read', 'pin'] } });
  await expect(startWith(feature('Club', { note: readable }), other)).rejects.toThrow(
    /"note" is defined twice: by feature 2 \(Shop\) .* and by feature 1 \(Club\)/,
  );
});

it('takes the very same resource from two features', async () => {
  const { engine } = await startWith(...['A', 'B'].map((one) => feature(one, { note: readable })));
  expect(engine.builtIn.resources.note).toEqual(readable);
});
