/**
 * One value for the whole process. Next bundles a module once for pages and once for route
 * handlers, and reloads it in development, so a module-level variable would be several.
 */
export function singleton<Value>(name: string, create: () => Value): () => Value {
  const key = Symbol.for(`gatehouse.${name}`);
  const shared = globalThis as Record<symbol, Value | undefined>;
  return () => {
    shared[key] ??= create();
    return shared[key];
  };
}
