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

function covers(pattern: string, name: string, withDescendants: boolean): boolean {
  const wanted = pattern.split(SEPARATOR);
  const given = name.split(SEPARATOR);
  const openEnded = withDescendants || isWildcard(wanted.at(-1));
  if (openEnded ? given.length < wanted.length : given.length !== wanted.length) return false;
  return wanted.every((segment, index) => isWildcard(segment) || segment === given[index]);
}

function isWildcard(segment: string | undefined): boolean {
  return segment === '*' || segment === '**';
}
