import type { Resource, ResourceDefinition } from '../types';
import { operators } from './operators';
import { type Facts, NOT_LOADED, reader } from './paths';
import type { Tree } from './tree';

export type Predicate = (facts: Facts, resource: Resource) => boolean;

/** Turns a tree into closures, so that a check does no parsing or dispatch. */
export function toPredicate(tree: Tree, definition: ResourceDefinition | undefined): Predicate {
  if (typeof tree === 'boolean') return () => tree;
  if ('all' in tree) {
    const parts = tree.all.map((part) => toPredicate(part, definition));
    return (facts, resource) => parts.every((holds) => holds(facts, resource));
  }
  if ('any' in tree) {
    const parts = tree.any.map((part) => toPredicate(part, definition));
    return (facts, resource) => parts.some((holds) => holds(facts, resource));
  }
  const compare = operators[tree.operator];
  const readLeft = reader(tree.left, definition);
  const readRight = reader(tree.right, definition);
  return (facts, resource) => {
    const left = readLeft(facts, resource);
    const right = readRight(facts, resource);
    return left !== NOT_LOADED && right !== NOT_LOADED && compare(left, right) === tree.expect;
  };
}
