/** @deprecated Only for the released sections. A route now declares itself, with `operation`. */
import type { z } from 'zod';
import type { Callers, Operation } from '../../api-schemas/operation';
import { operationsIn, type RouteFiles } from '../route-files';

/** @deprecated Operations are grouped by their `tag`. */
export type Section = {
  tag: string;
  callers: Callers;
  operations: readonly Operation[];
  /** The JSON of its errors, where a standard has its own. */
  errors?: z.ZodType;
};

/** Reads a section from what route files declare. `folders` has their exports by folder in app/. */
export function sectionOf(usual: Omit<Section, 'operations'>, folders: RouteFiles): Section {
  const files = Object.entries(folders).map(([folder, file]) => [`app/${folder}/route.ts`, file]);
  const operations = operationsIn(Object.fromEntries(files)).map(
    ({ tag: _tag, file: _file, errors: _errors, callers, ...operation }) =>
      callers === usual.callers ? operation : { ...operation, callers },
  );
  return { ...usual, operations };
}
