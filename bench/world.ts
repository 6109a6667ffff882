import { INPUTS } from './measure';

// The same rules and inputs for every library. Everyone reads. Editors also create documents, and
// update a draft that is their own and in their department.

export type User = { id: string; role: 'editor' | 'viewer'; department: string };

export type Document = { id: string; ownerId: string; department: string; status: string };

export type Input = { user: User; action: string; type: string; document: Document };

/** An editor's rule about some other type. */
export type Unrelated = { action: string; type: string };

export const TYPES = ['document', 'comment', 'project'];

const ACTIONS = ['read', 'create', 'update', 'delete'];

let seed = 1;

function pick<Item>(items: readonly Item[]): Item {
  seed = (seed * 48_271) % 2_147_483_647;
  return items[seed % items.length] as Item;
}

/** Through JSON, so that texts are separate objects, as those from a database are. */
const loaded = <Row>(row: Row): Row => JSON.parse(JSON.stringify(row));

const DEPARTMENTS = ['Sales and marketing', 'Legal and compliance'];

export const users: User[] = Array.from({ length: 16 }, (_, index) =>
  loaded({
    id: `0193b2c4-7f00-7000-8000-${String(index).padStart(12, '0')}`,
    role: index % 4 === 0 ? 'viewer' : 'editor',
    department: pick(DEPARTMENTS),
  }),
);

export const inputs: Input[] = Array.from({ length: INPUTS }, (_, index) => {
  const user = pick(users);
  const document = loaded({
    id: `document-${index}`,
    ownerId: pick([user, user, user, pick(users)]).id,
    department: pick([user.department, user.department, pick(DEPARTMENTS)]),
    status: pick(['draft', 'draft', 'published']),
  });
  return {
    user,
    action: pick(['read', 'create', 'delete']),
    type: pick(TYPES),
    document,
  };
});

export function unrelatedRules(count: number): Unrelated[] {
  return Array.from({ length: count }, (_, index) => ({
    action: ACTIONS[index % ACTIONS.length] ?? '',
    type: `type${Math.floor(index / ACTIONS.length)}`,
  }));
}

/** What a page asks in one request: 20 checks, half of them with the condition. */
export const PAGE = Array.from({ length: 20 }, (_, step) => ({
  step,
  action: step % 2 ? 'update' : 'read',
}));

/** A library's three ways of being asked. Each takes the number of an input. */
export type Library = {
  role(index: number): boolean;
  condition(index: number): boolean;
  /** Sets up for the user as a request would, and counts the checks of `PAGE` that pass. */
  request(index: number): number;
};
