/** @module-tag slow */

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluators, flatWorld, relatedWorld } from '@/test/authz/arbitraries';
import { naive } from '@/test/authz/naive';
import { compile, createEngine, memoryStore, permissionKey } from '.';

const runs = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 600) };

describe.each([
  ['roles and policies', flatWorld()],
  ['relations and locations', relatedWorld()],
])('with random %s', (_name, world) => {
  it('`can`, `check`, `explain` and the map agree with the naive evaluator', () => {
    const answers = [];
    const agree = ({ definitions, requests }) => {
      const authz = compile(definitions, { evaluators });
      for (const request of requests) {
        const { subject, action, resource, scope, environment } = request;
        const { allowed, results, derived } = naive(definitions, request, evaluators);
        const access = authz.for(subject, request);
        const trace = access.explain(action, resource);
        const [byRoles, ...byPolicies] = trace.policies.filter(({ targetMatch }) => targetMatch);
        const check = {
          action,
          resource: resource.type,
          resourceId: resource.id,
          attributes: resource.attributes,
          scope,
        };

        expect({
          can: access.can(action, resource),
          check: access.check(action, resource).allowed,
          explain: trace.decision.allowed,
          map: authz.for(subject, { environment }).permissions([check])[permissionKey(check)],
          results: Object.fromEntries(byPolicies.map(({ policyId, result }) => [policyId, result])),
          derived: trace.roles.filter(({ source }) => source === 'derived').map(({ role }) => role),
        }).toEqual({
          can: allowed,
          check: allowed,
          explain: allowed,
          map: allowed,
          results,
          derived,
        });

        // What the decision names has matched, with the effect that it reports.
        const { policy, rule, effect } = trace.decision;
        const named = [byRoles, ...byPolicies].find(({ policyId }) => policyId === policy);
        if (allowed || rule) {
          expect(named.rules.find(({ ruleId }) => ruleId === rule)).toMatchObject({
            matched: true,
            effect,
          });
        }
        if (allowed) expect(access.canSome(action, resource.type)).toBe(true);
        else expect(access.can(action, resource.type) && !definitions.resources).toBe(false);
        answers.push(allowed);
      }
    };
    fc.assert(fc.property(world, agree), runs);
    // Agreeing is easy where the answer is nearly always the same.
    expect(answers.filter(Boolean).length / answers.length).toBeGreaterThan(0.15);
  });

  it('adding a deny-only policy never allows more', () => {
    let narrowed = 0;
    const neverWidens = ({ definitions, requests, denyOnly }) => {
      const both = [definitions.policies, [denyOnly, ...definitions.policies]].map((policies) =>
        compile({ ...definitions, policies }, { evaluators }),
      );
      for (const request of requests) {
        const [before, after] = both.map((authz) =>
          authz.for(request.subject, request).can(request.action, request.resource),
        );
        expect(after && !before).toBe(false);
        if (before && !after) narrowed++;
      }
    };
    fc.assert(fc.property(world, neverWidens), runs);
    expect(narrowed).toBeGreaterThan(100);
  });
});

it('the engine, given only an id, loads its way to the same answers, each record once', async () => {
  const agrees = async ({ definitions, requests }) => {
    for (const request of requests.slice(0, 3)) {
      const rows = new Map([
        ['user a', { id: 'a', x: 'a' }],
        ['user b', { id: 'b', x: null }],
      ]);
      const store = (folder) => {
        if (!folder) return folder;
        const { parent, links, users, ...row } = folder;
        rows.set(`folder ${row.id}`, {
          ...row,
          parent: store(parent),
          links: links?.map(store),
          users: users?.map(({ id }) => id),
        });
        return row.id;
      };
      const asked = [];
      const resolver = (type) => (ids) =>
        ids.map((id) => asked.push(`${type} ${id}`) && rows.get(`${type} ${id}`));
      const resolvers = { folder: resolver('folder'), user: resolver('user') };
      const engine = createEngine({ ...definitions, store: memoryStore(), resolvers, evaluators });

      const resource = { type: 'folder', id: store(request.resource.attributes) };
      const { allowed } = await engine.authorize({ ...request, resource });
      expect(allowed).toBe(naive(definitions, request, evaluators).allowed);
      expect(asked).toEqual([...new Set(asked)]);
    }
  };
  await fc.assert(fc.asyncProperty(relatedWorld(), agrees), runs);
});
