import { expect, it, onTestFinished } from 'vitest';
import { settings } from '../settings';
import { parseSettings } from '../settings/parse';
import { readStamp, stampRequest } from './stamp';

function placeOf(remoteAddress, headers) {
  const before = { ...settings() };
  onTestFinished(() => void Object.assign(settings(), before));
  const { trustedProxies, locationHeaders } = parseSettings({
    TRUSTED_PROXIES: '10.0.0.1',
    LOCATION_HEADERS: 'Lat, Lon',
  });
  Object.assign(settings(), { trustedProxies, locationHeaders });
  stampRequest({ headers, socket: { remoteAddress }, url: '/' });
  return readStamp(new Headers(headers)).place;
}

it('reads the place from a trusted proxy, and from nobody else', () => {
  const headers = () => ({ lat: '38.72', lon: '-9.14', 'x-gatehouse-place': '1,1' });
  expect(placeOf('10.0.0.1', headers())).toEqual({ latitude: 38.72, longitude: -9.14 });
  expect(placeOf('10.0.0.2', headers())).toBeUndefined();
});

it.each([
  {},
  { lat: '1' },
  { lat: '', lon: '' },
  { lat: '91', lon: '0' },
  { lat: '1, 2', lon: '3' },
  { lat: 'NaN', lon: '1e2' },
])('finds no place in %j', (headers) => {
  expect(placeOf('10.0.0.1', headers)).toBeUndefined();
});
