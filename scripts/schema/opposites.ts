import { Failure } from '../bootstrap/lifetime.js';
import type { Block, Field } from './parse';

/** A relation field, the model that has it and the model that it refers to. */
type Side = { field: Field; from: Block; to: Block };

/** Prisma wants a field at both ends of a relation. Gives the lines that each model lacks. */
export function missingOpposites(blocks: readonly Block[]): Map<Block, string[]> {
  const models = modelsByName(blocks);
  const sides = [...models.values()].flatMap((from) =>
    from.fields.flatMap((field) => {
      const to = models.get(field.type);
      return to ? [{ field, from, to }] : [];
    }),
  );
  const unpaired = sides.filter((side) => !hasOpposite(side));
  const wanted = unpaired.filter((side) => canBeCompleted(side, unpaired));

  const taken = new Map<string, string>();
  for (const { name, fields } of models.values())
    for (const field of fields) taken.set(`${name}.${field.name}`, field.place);

  const lines = new Map<Block, string[]>();
  // A name that was asked for goes before one that is made up.
  const isMadeUp = ({ field }: Side): number => Number(field.opposite === undefined);
  for (const side of wanted.toSorted((a, b) => isMadeUp(a) - isMadeUp(b))) {
    requireUnambiguous(side);
    const name = nameOf(side, taken);
    taken.set(`${side.to.name}.${name}`, side.field.place);
    lines.set(side.to, [...(lines.get(side.to) ?? []), lineOf(side, name)]);
  }
  return lines;
}

function modelsByName(blocks: readonly Block[]): Map<string, Block> {
  const named = new Map<string, Block>();
  for (const block of blocks) {
    const other = named.get(block.name);
    if (other) {
      throw new Failure(
        `${block.name} is defined twice, at ${other.place} and at ${block.place}. Rename the one that you added.`,
      );
    }
    named.set(block.name, block);
  }
  return new Map([...named].filter(([, { kind }]) => kind === 'model' || kind === 'view'));
}

function hasOpposite({ field, from, to }: Side): boolean {
  return to.fields.some(
    (other) => other !== field && other.type === from.name && other.relation === field.relation,
  );
}

/**
 * A list with no foreign key at either end is many-to-many. Where the other model has an unpaired
 * key to this one, the two more likely differ in their relation's name, and Prisma says so.
 */
function canBeCompleted({ field, from, to }: Side, unpaired: readonly Side[]): boolean {
  if (field.key.length > 0) return true;
  const isKeyBack = (other: Side): boolean =>
    other.from === to && other.to === from && other.field.key.length > 0;
  return field.isList && !unpaired.some(isKeyBack);
}

/** Prisma would report this at the added field, which is in nobody's file. */
function requireUnambiguous({ field, from, to }: Side): void {
  const hasTwin = from.fields.some(
    (other) => other !== field && other.type === field.type && other.relation === field.relation,
  );
  if (!hasTwin && (from !== to || field.relation)) return;
  const cause = hasTwin ? `is one of several relations to ${to.name}` : 'refers to its own model';
  throw new Failure(
    `${field.place}: ${from.name}.${field.name} ${cause}. Give it a name of its own: @relation("${from.name}${capital(field.name)}", …)`,
  );
}

function nameOf(side: Side, taken: ReadonlyMap<string, string>): string {
  const { field, from, to } = side;
  const holder = (name: string): string | undefined => taken.get(`${to.name}.${name}`);
  if (field.opposite !== undefined) {
    const name = field.opposite.trim();
    if (!/^[a-z]\w{0,62}$/i.test(name)) {
      throw new Failure(
        `${field.place}: @opposite takes a field name of up to 63 letters, digits and _, as in @opposite(notes).`,
      );
    }
    if (holder(name)) {
      throw new Failure(
        `${field.place}: ${to.name}.${name} is taken by ${holder(name)}. Choose another name in @opposite.`,
      );
    }
    return name;
  }

  const one = from.name.replace(/^./, (first) => first.toLowerCase());
  const plain = isOneToOne(side) ? one : plural(one);
  if (!field.relation && !holder(plain)) return plain;
  let name = `${plain}As${capital(field.name)}`;
  while (holder(name)) name += '_';
  return name;
}

function lineOf(side: Side, name: string): string {
  const { field, from } = side;
  return [
    `${name} ${from.name}${isOneToOne(side) ? '?' : '[]'}`,
    ...(field.relation ? [`@relation(${field.relation})`] : []),
    ...((field.isIgnored || from.isIgnored) && !side.to.isIgnored ? ['@ignore'] : []),
  ].join(' ');
}

function isOneToOne({ field: { key }, from }: Side): boolean {
  return from.uniques.some((unique) => unique.join() === key.join() && key.length > 0);
}

function plural(word: string): string {
  if (/(ss|us|x|z|ch|sh)$/.test(word)) return `${word}es`;
  return word.endsWith('s') ? word : `${word.replace(/(?<![aeiou])y$/, 'ie')}s`;
}

function capital(word: string): string {
  return word.replace(/^./, (first) => first.toUpperCase());
}
