import { db } from '../database/client';

export async function holdsDemo(): Promise<boolean> {
  return (await db().demoSeed.count()) > 0;
}
