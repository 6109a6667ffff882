import ipaddr from 'ipaddr.js';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { someTrue, type Truth } from './logic';

type Range = ReturnType<typeof ipaddr.parseCIDR>;

// Stricter than ipaddr.js, which would read `010.1` as 8.0.0.1, and `::8.0.0.1` too.
const address = z.union([z.ipv4(), z.ipv6().regex(/^(?!::\d+\.)/)]);
export const cidr = z.union([z.cidrv4(), z.cidrv6()]);

const ranges = new LRUCache<string, Range | false>({
  max: 20_000,
  memoMethod: (text) => cidr.safeParse(text).success && ipaddr.parseCIDR(text),
});

/** An IPv4 address is the same address when written as `::ffff:a.b.c.d`. */
export function inCidr(ip: unknown, networks: unknown): Truth {
  const text = address.safeParse(ip).data;
  if (text === undefined) return undefined;
  const plain = ipaddr.process(text);
  const mapped = plain instanceof ipaddr.IPv4 ? plain.toIPv4MappedAddress() : plain;

  return someTrue(
    [networks].flat().map((network) => {
      const range = typeof network === 'string' && ranges.memo(network);
      if (!range) return undefined;
      const [base] = range;
      if (base.kind() === plain.kind()) return plain.match(range);
      return base instanceof ipaddr.IPv6 && base.isIPv4MappedAddress() && mapped.match(range);
    }),
  );
}
