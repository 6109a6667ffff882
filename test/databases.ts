import { randomUUID } from 'node:crypto';
import pg from 'pg';

export async function sql(url, text, values = []) {
  const client = new pg.Client(String(url));
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** Makes a database on the server at `url`, and gives its address. */
export async function createDatabase(url, options = '') {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  const maintenance = new URL('/template1', url);
  await sql(maintenance, `CREATE DATABASE ${name} ${options || 'TEMPLATE template0'}`);
  return new URL(`/${name}`, url).href;
}
