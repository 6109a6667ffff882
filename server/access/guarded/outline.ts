import { invalid } from '../../problem';
import { LIMITS } from './limits';
import { type Link, type Shape, shapeOf, unknownField } from './shape';

/** The fields and relations that a caller asked for, before any rights are applied. */
export type Outline = {
  shape: Shape;
  /** All of them, if left out. */
  fields?: string[];
  includes: Map<string, Outline & { link: Link }>;
};

export type Wanted = { select?: readonly string[]; include?: readonly string[] };

/** `select` narrows each level that it names a field of: `title` the rows, `project.name` a relation. */
export function parseOutline(shape: Shape, { select, include = [] }: Wanted): Outline {
  const root: Outline = {
    shape,
    includes: new Map(),
    fields: select?.length === 0 ? [] : undefined,
  };
  if (include.length > LIMITS.includes)
    throw invalid('include', `include takes at most ${LIMITS.includes} relations.`);
  if (select && select.length > LIMITS.selectedFields)
    throw invalid('select', `select takes at most ${LIMITS.selectedFields} fields.`);
  for (const path of include) addInclude(root, path);
  for (const path of select ?? []) addField(root, path.split('.'));
  return root;
}

/** Every relation below the outline, as a dotted path. */
export function includedPaths({ includes }: Outline): string[] {
  return [...includes].flatMap(([name, inner]) => [
    name,
    ...includedPaths(inner).map((path) => `${name}.${path}`),
  ]);
}

function addInclude(root: Outline, path: string): void {
  const names = path.split('.');
  let [outline, lists] = [root, 0];
  for (const name of names) {
    const link = outline.shape.links.get(name);
    if (!link)
      throw invalid(
        'include',
        `include: ${outline.shape.label}s have no relation "${name.slice(0, 100)}".`,
      );
    if (link.cardinality === 'many') lists++;
    if (names.length > LIMITS.includeDepth || lists > 1) {
      const rule = `at most ${LIMITS.includeDepth} relations, and only one of them to-many`;
      throw invalid('include', `include: "${path.slice(0, 100)}" may follow ${rule}.`);
    }
    const inner = outline.includes.get(name) ?? {
      shape: shapeOf(link.resource),
      includes: new Map(),
      link,
    };
    outline.includes.set(name, inner);
    outline = inner;
  }
}

function addField(outline: Outline, [name = '', ...rest]: readonly string[]): void {
  const inner = outline.includes.get(name);
  if (inner && rest.length > 0) {
    addField(inner, rest);
    return;
  }
  if (outline.shape.links.has(name))
    throw invalid(
      'select',
      `select: "${name}" is a relation. Name it in include, and its fields as "${name}.field".`,
    );
  if (!outline.shape.fields.has(name)) throw unknownField(outline.shape, name, 'select');
  if (rest.length > 0)
    throw invalid(
      'select',
      `select takes whole fields: "${name}", not "${[name, ...rest].join('.').slice(0, 100)}".`,
    );
  outline.fields = [...(outline.fields ?? []), name];
}
