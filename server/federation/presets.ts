/** @deprecated Now in server/settings/presets.ts. */
export * from '../settings/presets';
