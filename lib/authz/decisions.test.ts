import { expect, it } from 'vitest';
import { compile, createEngine, memoryStore, readPolicyFile } from '.';
import cases from './decisions.json';

// The cases are model-labelled.

it.each(cases)('$name', async (given) => {
  const { roles, policies, subject, action, resource } = given;
  const access = compile(given).for(subject, given);
  const { definitions } = readPolicyFile(JSON.stringify({ roles, policies }));
  const engine = createEngine({ store: memoryStore(), roles, policies });

  const answers = [
    access.can(action, resource),
    access.check(action, resource).allowed,
    access.explain(action, resource).decision.allowed,
    compile(definitions).for(subject, given).can(action, resource),
    await engine.can(subject, action, resource, given),
  ];
  expect(answers).toEqual(answers.map(() => given.allowed));
});
