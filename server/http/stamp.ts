import type { IncomingMessage } from 'node:http';
import type { Place } from '@/lib/auth/travel';
import { clientAddress, isTrustedPeer } from '../client-address';
import { randomToken } from '../crypto/tokens';
import { settings } from '../settings';
import { singleton } from '../singleton';
import { parsePlace } from './client-place';

// Next shows the app no socket, so the listener passes on what it saw in headers of its own.
const KEY = 'x-gatehouse-key';
const ADDRESS = 'x-gatehouse-address';
const PLACE = 'x-gatehouse-place';
const PATH = 'x-gatehouse-path';

/** No client knows it, so none can forge a stamp, even if Next is started without the listener. */
const processKey = singleton('stamp-key', randomToken);

/** Gives the client's address. */
export function stampRequest({ headers, socket, url }: IncomingMessage): string | null {
  headers[PATH] = url;
  // After a server action Next fetches the next page itself, with the first request's headers.
  if (headers[KEY] === processKey()) return headers[ADDRESS]?.toString() || null;

  const forwardedFor = [headers['x-forwarded-for'] ?? []].flat().join(',');
  const { trustedProxies, locationHeaders } = settings();
  const isPlaced =
    locationHeaders.length > 0 && isTrustedPeer(socket.remoteAddress, trustedProxies);
  headers[KEY] = processKey();
  headers[PLACE] = isPlaced ? locationHeaders.map((name) => headers[name]).join(',') : '';
  headers[ADDRESS] = clientAddress(socket.remoteAddress, forwardedFor, trustedProxies) ?? '';
  return headers[ADDRESS] || null;
}

export function readStamp(headers: Pick<Headers, 'get'>): {
  address: string | null;
  place?: Place;
  path: string | null;
} {
  if (headers.get(KEY) !== processKey()) return { address: null, path: null };
  return {
    address: headers.get(ADDRESS) || null,
    place: parsePlace(headers.get(PLACE)),
    path: headers.get(PATH),
  };
}
