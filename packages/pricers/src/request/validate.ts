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

/** A compiled schema spends most of its time on the optional fields that are absent, so each set of fields gets its own. */
interface Layout<Value> {
  readonly names: readonly string[];
  uses: number;
  schema?: z.ZodMiniType<Value>;
}

const MOST_LAYOUTS: number = 12;

function hasNames(input: object, names: readonly string[]): boolean {
  let count = 0;
  for (const name in input) if (name !== names[count++]) return false;
  return count === names.length;
}

/** The schema without the optional fields that are not among `names`. It takes no input that the whole schema refuses. */
function narrowed<Value>(schema: z.ZodMiniType<Value>, names: readonly string[]): z.ZodMiniType<Value> {
  const def = (schema as unknown as z.core.$ZodTypes)._zod.def;
  if (def.type !== "object" || def.catchall?._zod.def.type !== "never" || def.checks?.length) return schema;
  const kept = Object.entries(def.shape).filter(
    ([name, field]) => names.includes(name) || field._zod.def.type !== "optional",
  );
  return z.strictObject(Object.fromEntries(kept)) as unknown as z.ZodMiniType<Value>;
}

export function validator<Value>(build: () => z.ZodMiniType<Value>): Validator<Value> {
  let schema: z.ZodMiniType<Value> | undefined;
  const layouts: Layout<Value>[] = [];
  const others: Layout<Value> = { names: [], uses: 0 };
  const layoutOf = (input: object): Layout<Value> => {
    for (let i = 0; i < layouts.length; i++) if (hasNames(input, layouts[i].names)) return layouts[i];
    return layouts.length < MOST_LAYOUTS ? layouts[layouts.push({ names: Object.keys(input), uses: 0 }) - 1] : others;
  };
  return (input, path) => {
    schema ??= build();
    // An instance of a class may have fields that it does not list.
    const isPlain = typeof input === "object" && input !== null && Object.getPrototypeOf(input) === Object.prototype;
    const layout = isPlain ? layoutOf(input) : others;
    if (++layout.uses === USES_BEFORE_COMPILING)
      layout.schema = z.compile(layout === others ? schema : narrowed(schema, layout.names));
    const quick = layout.schema?.safeParse(input);
    const parsed = quick?.success ? quick : schema.safeParse(input);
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
