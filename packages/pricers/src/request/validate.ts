import * as z from "zod/mini";
import { invalid } from "./errors.js";
import { explain, notAmong, shown } from "./explain.js";

/** Checks one part of a request, and returns it with its defaults filled in. `path` is where that part lies. */
export type Validator<Value> = (input: unknown, path: string) => Value;

/** For each `type` of a part, a function that builds its schema. */
export type Variants<Value extends { readonly type: string }> = Readonly<
  Record<Value["type"], () => z.ZodMiniType<Value>>
>;

/** Compiling a schema makes it several times faster but costs a millisecond, so a single price goes without. */
const USES_BEFORE_COMPILING: number = 30;

export function validator<Value>(build: () => z.ZodMiniType<Value>): Validator<Value> {
  let schema: z.ZodMiniType<Value> | undefined;
  let uses = 0;
  return (input, path) => {
    schema ??= build();
    if (++uses === USES_BEFORE_COMPILING) schema = z.compile(schema);
    const parsed = schema.safeParse(input);
    if (parsed.success) return parsed.data;
    throw explain(parsed.error.issues, schema, input, path);
  };
}

export function requireObject(input: unknown, path: string): Record<string, unknown> {
  if (typeof input === "object" && input !== null && !Array.isArray(input)) return input as Record<string, unknown>;
  throw invalid(path, input === undefined && path ? "is missing" : `must be an object, got ${shown(input)}`);
}

/** A validator that picks its schema by the input's `type`. */
export function variantValidator<Value extends { readonly type: string }>(variants: Variants<Value>): Validator<Value> {
  const validators = new Map<unknown, Validator<Value>>();
  for (const type of Object.keys(variants)) validators.set(type, validator(variants[type as Value["type"]]));
  return (input, path) => {
    const { type } = requireObject(input, path);
    const chosen = validators.get(type);
    if (!chosen) throw invalid(`${path}.type`, notAmong(type, Object.keys(variants)));
    return chosen(input, path);
  };
}
