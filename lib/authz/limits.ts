export const LIMITS = {
  /** Permissions, policy rules and derived roles together. */
  rules: 50_000,
  roles: 10_000,
  policies: 10_000,
  /** Every text, number, list and object in the definitions. */
  values: 2_000_000,
  valueDepth: 64,
  listLength: 10_000,
  nameLength: 200,
  textLength: 2000,
  conditionDepth: 10,
  relationHops: 3,
  roleDepth: { default: 5, max: 20 },
  regexLength: 512,
  /** With repeats written out, since `a{1000}` is short to write and long to compile and run. */
  regexExpanded: 2000,
  regexExpandedInAll: 200_000,
  fileBytes: 8 * 1024 * 1024,
  /** Words, punctuation marks and line ends. */
  fileTokens: 1_500_000,
  fileAliases: 1000,
  /** Errors reported at once, and warnings. */
  issues: 100,
  /** Comparisons that a filter makes through one relation, and relations that a row is loaded with. */
  filterSize: 500,
  recordsPerRequest: 10_000,
  evaluationsPerCheck: 10_000,
  subjectAttributes: 100,
} as const;
