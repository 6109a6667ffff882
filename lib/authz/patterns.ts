const SEPARATOR = /[.:]/;

/** An action name covers only itself. */
export function coversAction(pattern: string, action: string): boolean {
  return covers(pattern, action, false);
}

/** A resource name also covers its descendants: `dashboard` covers `dashboard.users`. */
export function coversResource(pattern: string, type: string): boolean {
  return covers(pattern, type, true);
}

export function coversScope(declared: string | undefined, scope: string | undefined): boolean {
  return declared === undefined || declared === '*' || declared === scope;
}

export function hasWildcard(pattern: string): boolean {
  return pattern.split(SEPARATOR).some(isWildcard);
}

/** What stands before the first wildcard. A pattern covers only names that have it as a prefix. */
export function stemOf(pattern: string): string {
  const segments = pattern.split(SEPARATOR);
  const end = segments.findIndex(isWildcard);
  return segments.slice(0, end < 0 ? undefined : end).join('.');
}

/** Longest first: `a:b` gives `a.b`, `a` and the empty prefix. */
export function prefixesOf(name: string): string[] {
  const segments = name.split(SEPARATOR);
  return [...segments.map((_, cut) => segments.slice(0, segments.length - cut).join('.')), ''];
}

function covers(pattern: string, name: string, withDescendants: boolean): boolean {
  if (pattern === name) return true;
  const wanted = pattern.split(SEPARATOR);
  const given = name.split(SEPARATOR);
  const openEnded = withDescendants || isWildcard(wanted.at(-1));
  if (openEnded ? given.length < wanted.length : given.length !== wanted.length) return false;
  return wanted.every((segment, index) => isWildcard(segment) || segment === given[index]);
}

function isWildcard(segment: string | undefined): boolean {
  return segment === '*' || segment === '**';
}
