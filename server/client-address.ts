import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { AddressRange } from './settings/parse';

type Address = AddressRange[0];

/**
 * Starts at the socket and walks `X-Forwarded-For` from the right for as long as the hop that
 * reported the entry is trusted. Anything further left is the client's own claim.
 */
export function clientAddress(
  peer: string | undefined,
  forwardedFor: string,
  trusted: readonly AddressRange[],
): string | null {
  let address = parseHop(peer ?? '');
  const reported = forwardedFor.split(',');
  while (address && isTrusted(address, trusted)) {
    const earlier = parseHop(reported.pop() ?? '');
    if (!earlier) break;
    address = earlier;
  }
  return address?.toString() ?? null;
}

/** As rules see a client's: `::ffff:192.0.2.1` is `192.0.2.1`, and IPv6 is short and in lower case. */
export function normalAddress(given: string): string | null {
  return parseHop(given)?.toString() ?? null;
}

export function isTrustedPeer(peer: string | undefined, trusted: readonly AddressRange[]): boolean {
  const address = parseHop(peer ?? '');
  return address !== null && isTrusted(address, trusted);
}

function isTrusted(address: Address, trusted: readonly AddressRange[]): boolean {
  return trusted.some((range) => range[0].kind() === address.kind() && address.match(range));
}

/** Some proxies add the client's port, as `192.0.2.1:443` or `[2001:db8::1]:443`. */
function parseHop(entry: string): Address | null {
  const bare = entry
    .trim()
    .replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2')
    .replace(/%.*/, '');
  return isIP(bare) && ipaddr.isValid(bare) ? ipaddr.process(bare) : null;
}
