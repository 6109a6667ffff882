// Apart from the schemas, so that a form can state it without loading zod.
export const PASSWORD_LENGTH = { min: 15, max: 256 } as const;
