import { capitalized } from '@/lib/text';
import { descriptionOf } from '../api-schemas/description';
import { METHODS, type Method, type Operation, under } from '../api-schemas/operation';

/** The exports of route files, by their paths from the project's root. */
export type RouteFiles = Readonly<Record<string, unknown>>;

/** An operation as the document lists it. */
export type Listed = Operation & {
  tag: string;
  /** Where it comes from, for a message. */
  file?: string;
  /** Nothing is known of it but its method, its path and perhaps its callers. */
  isUndeclared?: boolean;
};

/** What Next serves from these files, in their order. */
export function operationsIn(files: RouteFiles): Listed[] {
  return Object.entries(files)
    .map(([file, handlers]) => [file.replace(/^\//, ''), Object(handlers)] as const)
    .filter(([file]) => !isPrivate(file))
    .flatMap(([file, handlers]) => operationsOf(file, handlers))
    .filter(({ isListed = true }) => isListed);
}

/** `app/api/t/[tenant]/(product)/notes/[id]/route.ts` gives `/api/t/{tenant}/notes/{id}`. */
export function pathOf(file: string): string {
  const segments = foldersOf(file)
    .filter((folder) => !/^(\(.*\)|@.*)$/.test(folder))
    .map((folder) => folder.replace(/^\[+(?:\.{3})?(.*?)\]+$/, '{$1}').replace(/^%5F/i, '_'));
  return `/${segments.join('/')}`;
}

function operationsOf(file: string, handlers: Partial<Record<Method, unknown>>): Listed[] {
  const path = pathOf(file);
  const methods = METHODS.filter((method) => typeof handlers[method] === 'function');
  const listed = (handler: unknown, operation: Operation): Listed => {
    const { tag = tagOf(path), callers, errors } = descriptionOf(handler);
    return {
      ...{ ...operation, file, tag: operation.tag ?? tag },
      ...{ callers: operation.callers ?? callers, errors: operation.errors ?? errors },
    };
  };

  // A handler beside a model's GET that says nothing of itself is taken to wrap the model's.
  const tableOf = (method: Method): (() => readonly Operation[]) | undefined => {
    const { declared, table = descriptionOf(handlers.GET).table } = descriptionOf(handlers[method]);
    return declared ? undefined : table;
  };
  const fromTables = [...new Set(methods.map(tableOf))].flatMap((table) => {
    const served = methods.filter((method) => tableOf(method) === table);
    const owner = Object.values(handlers).find((one) => descriptionOf(one).table === table);
    return under(path.replace(/\/{[^/]*}$/, ''), table?.() ?? [])
      .filter((operation) => served.some((method) => hasMethod(operation, method)))
      .map((operation) => listed(owner, operation));
  });

  const own = methods
    .filter((method) => !fromTables.some((operation) => hasMethod(operation, method)))
    // One without a route wrapper may rely on its address staying unknown, as some webhooks do.
    .filter((method) => Object.keys(descriptionOf(handlers[method])).length > 0)
    .map((method) => {
      const route = `${method} ${path}` as Operation['route'];
      const { declared } = descriptionOf(handlers[method]);
      const operation = listed(handlers[method], { summary: route, ...declared, route });
      return declared ? operation : { ...operation, isUndeclared: true };
    });
  return [...fromTables, ...own];
}

function hasMethod({ route }: Operation, method: Method): boolean {
  return route.startsWith(`${method} `);
}

function foldersOf(file: string): string[] {
  return file.split('/').slice(1, -1);
}

/** Next serves nothing from a folder whose name starts with an underscore. */
function isPrivate(file: string): boolean {
  return foldersOf(file).some((folder) => folder.startsWith('_'));
}

/** `/api/t/{tenant}/project-members` gives the tag that `restRoutes` gives that model. */
function tagOf(path: string): string {
  const segments = path.replace(/^(\/api)?(\/t\/{tenant})?(?=\/|$)/, '').split('/');
  const name = segments.find((segment) => /^[^{]/.test(segment)) ?? 'other';
  return capitalized(name.replace(/[-_.]/g, ' ').trim());
}
