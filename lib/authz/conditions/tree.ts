import type { Hop, Route } from '../catalog';
import type { Operator } from '../types';
import type { Formula, Truth } from './logic';
import type { Operand } from './operands';
import type { Reader } from './readers';

// Conditions have three values, and trees have two. A leaf holds when its condition comes out
// exactly as `expect`, so unknown never holds, and no tree contains a negation.

/** It has a `route` if it reads the record. */
export type Side = { operand: Operand; read: Reader; route?: Route };

export type Test = { left: Side; operator: Operator; right: Side; expect: boolean };

export type Call = { custom: string; action: string; expect: boolean };

/** To come out true, `tree` holds for some related record. To come out false, for every one. */
export type Traversal = { hop: Hop; tree: Tree; expect: boolean };

/** Never holds. It is a leaf, and not `false`, so that a reason can name it. */
export type Undecidable = { unknown: string };

export type Leaf = Test | Call | Traversal | Undecidable;

/** What the check, the filter, the trace and the PermissionMap are all read from. */
export type Tree = Formula<Leaf> | boolean;

/** A condition as its two trees: for "it is true" and for "it is false". */
export type Question = (expect: boolean) => Tree;

export function truthOf(question: Question, holds: (tree: Tree) => boolean): Truth {
  return holds(question(true)) || (holds(question(false)) ? false : undefined);
}
