import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ask, store, textsOf } from './git.js';
import { differingPaths, isEditedTwice, settle } from './sides.js';

// Prisma files are merged by field. By line, a field that a project added to a model of ours would
// conflict with a change to its neighbour, and with any change to the width of the columns.

const MODEL = /^(model (\w+) \{\n)((?:.*\n)*?)(?=\})/gm;

/** With the comments above it. */
const FIELD = /^(?:[ \t]*\/\/.*\n)*[ \t]+(\w+) .*\n/gm;

const COLUMNS = /^[ \t]+(\w+) +(Unsupported\(".*?"\)\S*|\S+) *(.*)$/gm;

/**
 * @param {import('./git.js').Repository} scratch
 * @param {import('./sides.js').Sides} sides
 * @returns {void}
 */
export function mergeSchemas(scratch, sides) {
  for (const path of differingPaths(sides)) {
    if (!path.endsWith('.prisma') || !isEditedTwice(sides, path)) continue;
    const entries = [sides.base, sides.project, sides.next].map((side) => side.get(path));
    const [base = '', project = '', next = ''] = textsOf(scratch, entries).map(unaligned);
    const merged = mergeSchema(scratch, { base, project, next });
    if (merged !== undefined) settle(sides, path, store(scratch, aligned(merged)));
  }
}

/**
 * Sets aside the fields that the project added or removed, merges the rest by line, and puts the
 * added ones back.
 *
 * @param {import('./git.js').Repository} scratch
 * @param {import('./sides.js').Sides<string>} texts
 * @returns {string | undefined} None if they conflict.
 */
function mergeSchema(scratch, texts) {
  const [base, project, next] = [
    fieldsOf(texts.base),
    fieldsOf(texts.project),
    fieldsOf(texts.next),
  ];
  /** @type {(key: string) => boolean} */
  const isInSharedModel = (key) =>
    Object.values(texts).every((text) => text.includes(`model ${key.split('.')[0]} {`));
  const added = [...project.keys()].filter((key) => !base.has(key) && isInSharedModel(key));
  if (added.some((key) => next.has(key) && next.get(key) !== project.get(key))) return undefined;
  const removed = [...base.keys()].filter(
    (key) =>
      !project.has(key) &&
      isInSharedModel(key) &&
      (!next.has(key) || next.get(key) === base.get(key)),
  );

  const files = [texts.project, texts.base, texts.next].map((text, index) => {
    const file = join(scratch.folder, '..', `schema-${index}`);
    const rest = editFields(text, (key, field) =>
      added.includes(key) || removed.includes(key) ? '' : field,
    );
    writeFileSync(file, tidied(rest));
    return file;
  });
  const merged = ask(scratch, ['merge-file', '--stdout', ...files]);
  if (merged === undefined) return undefined;

  const order = [...project.keys()];
  return added.reduce((text, key) => {
    const [model, present] = [key.split('.')[0], fieldsOf(text)];
    const earlier = order.slice(0, order.indexOf(key));
    const after = earlier.findLast((one) => one.startsWith(`${model}.`) && present.has(one));
    const field = project.get(key) ?? '';
    if (!after) return text.replace(`model ${model} {\n`, (start) => start + field);
    const gap = texts.project.includes(`\n\n${field}`) ? '\n' : '';
    return editFields(text, (one, own) => (one === after ? own + gap + field : own));
  }, `${merged}\n`);
}

/**
 * @param {string} text
 * @param {(key: string, field: string) => string} edit Its key is `Model.field`.
 * @returns {string}
 */
function editFields(text, edit) {
  return text.replace(MODEL, (_, start, model, /** @type {string} */ body) => {
    return start + body.replace(FIELD, (field, name) => edit(`${model}.${name}`, field));
  });
}

/**
 * @param {string} text
 * @returns {Map<string, string>}
 */
function fieldsOf(text) {
  const fields = new Map();
  editFields(text, (key, field) => {
    fields.set(key, field);
    return field;
  });
  return fields;
}

/**
 * @param {string} text
 * @returns {string} Without the blank lines that removed fields leave.
 */
function tidied(text) {
  return text.replace(/\n{3,}/g, '\n\n').replace(/\n\n\}/g, '\n}');
}

/**
 * @param {string} text
 * @returns {string}
 */
function unaligned(text) {
  return editFields(text, (_, field) => field.replace(COLUMNS, '  $1 $2 $3'));
}

/**
 * @param {string} text
 * @returns {string} With each group of fields in columns, as `prisma format` sets them.
 */
function aligned(text) {
  const alignGroup = (/** @type {string} */ group) => {
    const rows = [...group.matchAll(COLUMNS)];
    const [names = 0, types = 0] = [1, 2].map((at) =>
      Math.max(...rows.map((row) => row[at]?.length ?? 0)),
    );
    return group.replace(COLUMNS, (_, name, type, rest) =>
      `  ${name.padEnd(names)} ${type.padEnd(types)} ${rest}`.trimEnd(),
    );
  };
  return text.replace(MODEL, (_, start, __, /** @type {string} */ body) => {
    return start + body.split('\n\n').map(alignGroup).join('\n\n');
  });
}
