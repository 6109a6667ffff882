export type Choice = { value: string; label: string };

/** One control of a form about a record. `name` is a dotted path. */
export type FormField = {
  name: string;
  label: string;
  hint?: string;
  required?: boolean;
  /** Makes it a text area. */
  rows?: number;
  /** Makes it a list to choose from. */
  choices?: readonly Choice[];
  type?: 'date' | 'number';
  value?: string;
};

/**
 * The fields that the server says are writable, with the record's values. One that can be written
 * but not read is left out, since saving its empty control would erase it.
 */
export function offerFields(
  fields: readonly FormField[],
  writable: readonly string[],
  record?: object,
): FormField[] {
  return fields
    .filter(({ name }) => writable.includes(name))
    .flatMap((field) => {
      if (!record) return field;
      const [name = '', part] = field.name.split('.');
      const whole: unknown = Reflect.get(record, name);
      if (whole === undefined) return [];
      const value: unknown = part === undefined ? whole : Reflect.get(Object(whole), part);
      return {
        ...field,
        value: value instanceof Date ? value.toISOString().slice(0, 10) : String(value ?? ''),
      };
    });
}
