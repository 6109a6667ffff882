import { z } from 'zod';

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** Turns zod into JSON Schema, and gathers what has an `id` for the document's components. */
export class Schemas {
  readonly #named = new Map<string, { schema: JsonSchema; user: string }>();
  #unnamed = 0;

  get named(): Record<string, JsonSchema> {
    return Object.fromEntries([...this.#named].map(([id, { schema }]) => [id, schema]));
  }

  /** `user` is the operation that has the schema, for a message. */
  of(schema: z.ZodType, user: string): JsonSchema {
    const { items, $defs = {} }: { items: JsonSchema; $defs?: Record<string, JsonSchema> } =
      JSON.parse(this.#convert(schema, user));
    for (const [id, named] of Object.entries($defs)) {
      const known = this.#named.get(id);
      if (!known) this.#named.set(id, { schema: named, user });
      else if (JSON.stringify(known.schema) !== JSON.stringify(named))
        throw new Error(
          `${known.user} and ${user} have different schemas with the id "${id}". Give one another id in its .meta().`,
        );
    }
    return items;
  }

  #convert(schema: z.ZodType, user: string): string {
    let converted: JsonSchema;
    try {
      // Within a list, so that one with an `id` becomes a reference at the top too.
      converted = z.toJSONSchema(z.array(schema), { io: 'input', unrepresentable: 'any' });
    } catch (cause) {
      throw new Error(`A schema of ${user} cannot be described. ${cause}`, { cause });
    }
    // zod numbers the recursive schemas that have no id from 0 each time.
    const before = this.#unnamed;
    this.#unnamed += Object.keys(converted.$defs ?? {}).filter((id) => /^__schema/.test(id)).length;
    return JSON.stringify(converted)
      .replace(
        /(?<="|#\/\$defs\/)__schema(\d+)(?=")/g,
        (_id, at) => `__schema${before + Number(at)}`,
      )
      .replaceAll('#/$defs/', '#/components/schemas/');
  }
}
