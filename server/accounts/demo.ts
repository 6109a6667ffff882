import { db } from '../database/client';

export async function holdsDemo(): Promise<boolean> {
  return (await db().demoSeed.count()) > 0;
}

/** The first of the product's demo accounts that still has the demo's password. */
export async function demoEmail(): Promise<string | undefined> {
  const seed = await db().demoSeed.findFirst();
  if (!seed) return undefined;
  const user = await db().user.findFirst({
    where: { passwordHash: seed.passwordHash },
    orderBy: { id: 'asc' },
    select: { email: true },
  });
  return user?.email;
}
