import { abort, type Flow, type Proceed, proceed } from './define';

/** A flow of the product's own. Gatehouse puts the checks that its kind needs around its steps. */
export type ProductFlow = Pick<Flow, 'name' | 'steps' | 'refusal'> &
  (
    | {
        /** For a signed-in user, about their own account. Its page is `/account/{name}`. */
        kind: 'account';
        /** The user first gives their second factor or password again. */
        needsStepUp?: boolean;
      }
    /** For anyone. It signs nobody in. */
    | { kind: 'public' }
    /** A way to sign in. A step returns `identified`, and the common sign-in checks follow. */
    | { kind: 'sign-in' }
  );

/** What a form of a `sign-in` flow returns once it has proof of who the user is. */
export function identified(userId: string): Proceed {
  return proceed({}, async ({ tx }) => {
    const user = await tx.user.findUnique({ where: { id: userId }, select: { stamp: true } });
    return user ? proceed({ userId, stamp: user.stamp }) : abort('account-changed');
  });
}
