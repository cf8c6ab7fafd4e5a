export type Schema = Readonly<Record<string, unknown>>;

/** The keys of `T` that may be absent. */
type OptionalKeys<T> = { [Key in keyof T]-?: object extends Pick<T, Key> ? Key : never }[keyof T];

/** A schema for the type `T`. The type checker insists on a property for each of its keys, and no others. */
export function objectOf<T>(properties: Record<keyof T, Schema>, ...optional: OptionalKeys<T>[]): Schema {
  const required = Object.keys(properties).filter((key) => !optional.includes(key as OptionalKeys<T>));
  return { type: "object", properties, required };
}

export function ref(name: string): Schema {
  return { $ref: `#/components/schemas/${name}` };
}

export function arrayOf(items: Schema, description?: string): Schema {
  return { type: "array", items, description };
}

export function number(description?: string): Schema {
  return { type: "number", description };
}

export function text(description?: string): Schema {
  return { type: "string", description };
}

export function oneWordOf(words: readonly string[], description?: string): Schema {
  return { type: "string", enum: words, description };
}
