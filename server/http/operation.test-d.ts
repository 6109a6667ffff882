import { expectTypeOf, it } from 'vitest';
import { z } from 'zod';
import type { Actor } from '../access/actor';
import { operation } from './operation';
import { tenantRoute, userRoute } from './route';

const summary = 'Pay';
const body = z.object({ amount: z.string().transform(Number) });
const gives = z.object({ id: z.string(), paidAt: z.iso.datetime() });

it('types the handler from the route wrapper and the schemas', () => {
  tenantRoute<{ id: string }>(
    operation({ summary, body, query: body, gives }, async ({ actor, params, body, query }) => {
      expectTypeOf(actor).toEqualTypeOf<Actor>();
      expectTypeOf(body).toEqualTypeOf<{ amount: number }>();
      expectTypeOf(query).toEqualTypeOf<{ amount: number }>();
      return { id: params.id, paidAt: new Date() };
    }),
  );
  tenantRoute(
    operation({ summary, body, isCheckedByService: true }, ({ body }) => {
      expectTypeOf(body).toEqualTypeOf<object>();
    }),
  );
});

it('refuses a handler that differs from its declaration', () => {
  // @ts-expect-error `paidAt` is missing.
  tenantRoute(operation({ summary, gives }, () => ({ id: '7' })));
  // @ts-expect-error Nothing is declared as given.
  tenantRoute(operation({ summary }, async () => ({ id: '7' })));
  // @ts-expect-error No body is declared.
  tenantRoute(operation({ summary }, ({ body }) => Response.json(body)));
  // @ts-expect-error A user's route has no actor.
  userRoute(operation({ summary }, ({ actor }) => Response.json(actor)));
  // @ts-expect-error The option is misspelt.
  tenantRoute(operation({ summary, bdy: body }, () => {}));
});
