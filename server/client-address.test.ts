import { expect, it } from 'vitest';
import { clientAddress } from './client-address';
import { parseSettings } from './settings/parse';

it.each([
  ['ignores the header without a trusted hop', '', '192.0.2.1', '198.51.100.7', '192.0.2.1'],
  ['ignores it from a stranger', '10.0.0.0/8', '192.0.2.1', '198.51.100.7', '192.0.2.1'],
  ['takes what a trusted hop saw', '10.0.0.1', '10.0.0.1', '6.6.6.6, 192.0.2.1', '192.0.2.1'],
  ['walks several hops', '10.0.0.0/8', '10.0.0.1', '6.6.6.6,192.0.2.1, 10.2.2.2', '192.0.2.1'],
  ['stops at nonsense', '10.0.0.0/8', '10.0.0.1', '6.6.6.6, unknown', '10.0.0.1'],
  ['stops where the header ends', '10.0.0.0/8', '10.0.0.1', '', '10.0.0.1'],
  ['unwraps IPv4 in IPv6', '10.0.0.1', '::ffff:10.0.0.1', '::ffff:192.0.2.1', '192.0.2.1'],
  ['drops a port', '10.0.0.1', '10.0.0.1', '192.0.2.1:443', '192.0.2.1'],
  ['spells IPv6 one way', '::1', '::1', '[2001:DB8:0::1]:443', '2001:db8::1'],
  ['gives none for a closed socket', '', undefined, '192.0.2.1', null],
])('%s', (_name, TRUSTED_PROXIES, peer, forwardedFor, expected) => {
  const { trustedProxies } = parseSettings({ TRUSTED_PROXIES });
  expect(clientAddress(peer, forwardedFor, trustedProxies)).toBe(expected);
});
