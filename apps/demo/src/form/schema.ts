// What a JSON Schema says about how to show a field.
import type { JsonSchema } from "@x/pricers";
import { isRecord, pathOf, type Steps, valueAt } from "../state/tree.js";

export type FieldKind = "number" | "choice" | "text" | "object" | "numbers" | "matrix" | "list";

/** A longer list is edited as JSON. */
export const MOST_ITEMS_SHOWN: number = 12;

export function partOf(schema: JsonSchema, key: string): JsonSchema {
  return schema.properties?.[key] ?? {};
}

/** The objects that a field may be, by their `type`. */
export function branchesOf(schema: JsonSchema): Map<string, JsonSchema> {
  const branches = (schema.oneOf ?? schema.anyOf ?? []).filter((branch) => branch.properties?.type?.const);
  return new Map(branches.map((branch) => [String(branch.properties?.type.const), branch]));
}

/** The schema of the object that a field now holds. */
export function branchOf(schema: JsonSchema, value: unknown): JsonSchema | undefined {
  return schema.properties ? schema : branchesOf(schema).get(valueAt(value, ["type"]) as string);
}

/** The form that a number takes, in a field that may also hold text. */
export function numberOf(schema: JsonSchema): JsonSchema | undefined {
  return [schema, ...(schema.anyOf ?? [])].find(({ type }) =>
    [type].flat().some((one) => one === "number" || one === "integer"),
  );
}

export function kindOf(schema: JsonSchema): FieldKind {
  if (schema.enum || schema.type === "boolean") return "choice";
  if (schema.properties || branchesOf(schema).size > 0) return "object";
  if (schema.items) return schema.items.items ? "matrix" : numberOf(schema.items) ? "numbers" : "list";
  return numberOf(schema) ? "number" : "text";
}

export function fieldsOf(schema: JsonSchema): [string, JsonSchema][] {
  return Object.entries(schema.properties ?? {}).filter(([key]) => key !== "type");
}

/** A description gives in brackets the value that a field has when it is left out. */
export function usualValue({ default: given, description = "" }: JsonSchema): string | undefined {
  return given === undefined ? / \(([\w./-]+)\)(?:$|;)/.exec(description)?.[1] : String(given);
}

export function unitOf({ description = "" }: JsonSchema): string {
  if (/: years|in years/.test(description)) return "years";
  return /\bspeed\b|, a year|^\w+ a year/.test(description) ? "per year" : "decimal";
}

const STARTING_CURVE: Readonly<Record<string, unknown>> = {
  rate: 0.04,
  times: [1, 2, 5, 10, 30],
  rates: [0.036, 0.037, 0.04, 0.043, 0.046],
  yields: [0.036, 0.037, 0.04, 0.043, 0.046],
  factors: [0.965, 0.929, 0.819, 0.651, 0.252],
  terms: ["1y", "3y", "5y", "10y"],
  spreads: [0.004, 0.007, 0.01, 0.013],
};

const STARTING_QUOTES: readonly object[] = Object.entries({ "1y": 0.036, "5y": 0.04, "10y": 0.043, "30y": 0.046 }).map(
  ([term, rate]) => ({ type: "swap", term, rate }),
);

/** A value to start a new field from. What `like` holds under the same names is kept. */
export function starterOf(schema: JsonSchema, like?: unknown): unknown {
  const [branch] = branchesOf(schema).values();
  if (branch) return starterOf(branch, like);
  if (schema.properties) {
    const starter = (key: string): unknown => {
      const part = partOf(schema, key);
      if (key === "quotes" && schema.properties?.type) return STARTING_QUOTES;
      return part.const ?? valueAt(like, [key]) ?? valueAt(STARTING_CURVE, [key]) ?? starterOf(part);
    };
    return Object.fromEntries((schema.required ?? []).map((key) => [key, starter(key)]));
  }
  if (schema.items) return [starterOf(schema.items)];
  const [low, high] = schema.typical ?? [0, 2];
  return schema.default ?? schema.enum?.[0] ?? Number(((low + high) / 2).toPrecision(2));
}

/** A correlation matrix of another size, without the row and the column `removed`. New factors are uncorrelated. */
export function resized(matrix: unknown, size: number, removed: number = size): unknown[][] {
  const indices = Array.from({ length: size }, (_, i) => (i < removed ? i : i + 1));
  return indices.map((i) => indices.map((j) => valueAt(matrix, [i, j]) ?? Number(i === j)));
}

export interface NumericField {
  readonly path: string;
  readonly steps: Steps;
  readonly schema: JsonSchema;
  readonly value: unknown;
}

/** Every field with a typical range that is set, or has a default. */
export function numericFields(schema: JsonSchema, value: unknown, steps: Steps = []): NumericField[] {
  const given = value ?? schema.default;
  if (given === undefined) return [];
  if (numberOf(schema)) return schema.typical ? [{ path: pathOf(steps), steps, schema, value: given }] : [];
  if (Array.isArray(given) && schema.items && given.length <= MOST_ITEMS_SHOWN) {
    const row = steps.at(-1);
    // Only the entries above a matrix's diagonal are free.
    return given.flatMap((item, i) =>
      typeof row === "number" && i <= row ? [] : numericFields(schema.items as JsonSchema, item, [...steps, i]),
    );
  }
  const fields = isRecord(given) ? fieldsOf(branchOf(schema, given) ?? {}) : [];
  return fields.flatMap(([key, part]) => numericFields(part, valueAt(given, [key]), [...steps, key]));
}
