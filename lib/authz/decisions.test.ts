import { describe, expect, it } from 'vitest';
import { compile, ValidationError } from '.';
import { operators } from './conditions/operators';
import cases from './decisions.json';

// The cases are model-labelled. They also cover policies and operators that `compile` refuses.

function isSupported({ roles, policies }) {
  const used = [...JSON.stringify(roles).matchAll(/"operator":"(\w+)"/g)];
  return policies.length === 0 && used.every(([, name]) => name in operators);
}

describe('a decision', () => {
  it.each(cases.filter(isSupported))('$name', (given) => {
    const access = compile(given).for(given.subject, given);
    expect(access.can(given.action, given.resource)).toBe(given.allowed);
  });
});

describe('what the engine cannot decide is refused, never guessed', () => {
  it.each(cases.filter((given) => !isSupported(given)))('$name', (given) => {
    expect(() => compile(given)).toThrow(ValidationError);
  });
});
