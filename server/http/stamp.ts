import type { IncomingMessage } from 'node:http';
import { randomToken } from '../crypto/tokens';
import { settings } from '../settings';
import { singleton } from '../singleton';
import { clientAddress } from './client-address';

// Next shows the app no socket, so the listener passes on what it saw in headers of its own.
const KEY = 'x-gatehouse-key';
const ADDRESS = 'x-gatehouse-address';
const PATH = 'x-gatehouse-path';

/** No client knows it, so none can forge a stamp, even if Next is started without the listener. */
const processKey = singleton('stamp-key', randomToken);

export function stampRequest({ headers, socket, url }: IncomingMessage): void {
  headers[PATH] = url;
  // After a server action Next fetches the next page itself, with the first request's headers.
  if (headers[KEY] === processKey()) return;

  const forwardedFor = [headers['x-forwarded-for'] ?? []].flat().join(',');
  headers[KEY] = processKey();
  headers[ADDRESS] =
    clientAddress(socket.remoteAddress, forwardedFor, settings().trustedProxies) ?? '';
}

export function readStamp(headers: Pick<Headers, 'get'>): {
  address: string | null;
  path: string | null;
} {
  if (headers.get(KEY) !== processKey()) return { address: null, path: null };
  return { address: headers.get(ADDRESS) || null, path: headers.get(PATH) };
}
