import type { Actor } from '../access/actor';
import { described } from '../api-schemas/description';
import type { Declaration } from '../api-schemas/operation';
import { TAGS } from '../api-schemas/tags';
import { Problem } from '../problem';
import { hasType, readJson } from './body';
import { keyRoute, type Route } from './route';

/** A route of the AuthZEN API, for an API key. `answer` parses the body. */
export function authzenRoute(
  answer: (actor: Actor, input: unknown) => Promise<object>,
  declared?: Declaration,
): Route<unknown> {
  const route = keyRoute(async ({ actor, request }) => {
    if (!hasType(request, 'application/json'))
      throw new Problem('invalid_json', 'Send the body with Content-Type: application/json.');
    return Response.json(await answer(actor, await readJson(request)));
  });
  return described({ tag: TAGS.authzen, declared }, route);
}
