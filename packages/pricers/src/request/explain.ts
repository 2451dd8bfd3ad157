// Turns the issues that zod finds into one line that names the field, what it may be and what it was.
import { distance } from "fastest-levenshtein";
import type * as z from "zod/mini";
import { invalid, type PricingError } from "./errors.js";

type Issue = z.core.$ZodIssue;
type Schema = z.core.$ZodType;

const LONGEST_QUOTE: number = 60;
const NOUNS: Readonly<Record<string, string>> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  object: "an object",
};

/** A value as a message quotes it: short, and on one line. */
export function shown(value: unknown): string {
  if (typeof value === "string")
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null
    ? "an object"
    : typeof value === "function"
      ? "a function"
      : String(value);
}

export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const plain = (text: string): string =>
    text
      .slice(0, LONGEST_QUOTE)
      .toLowerCase()
      .replace(/[\s_-]/g, "");
  const score = (candidate: string): number => {
    const [a, b] = [plain(word), plain(candidate)];
    return Math.min(distance(a, b), a.length >= 3 && (b.includes(a) || a.includes(b)) ? 2 : Number.POSITIVE_INFINITY);
  };
  const [best] = candidates.toSorted((a, b) => score(a) - score(b));
  return best !== undefined && score(best) <= Math.max(2, word.length / 3) ? best : undefined;
}

/** The reason why `value` is not among `choices`, with the nearest of them. */
export function notAmong(value: unknown, choices: readonly string[]): string {
  if (value === undefined) return `is missing: it is one of ${choices.join(", ")}`;
  const guess = typeof value === "string" ? nearest(value, choices) : undefined;
  return guess
    ? `${shown(value)} is unknown; did you mean "${guess}"?`
    : `must be one of ${choices.join(", ")}, got ${shown(value)}`;
}

export function unknownField(parent: string, key: string, known: readonly string[]): PricingError {
  const guess = nearest(key, known);
  const name = /^[\w -]{1,60}$/.test(key) ? key : shown(key);
  return invalid(
    parent ? `${parent}.${name}` : name,
    `is not a known field; ${guess ? `did you mean "${guess}"?` : `the fields are ${known.join(", ")}`}`,
  );
}

export function pathText(prefix: string, steps: readonly PropertyKey[]): string {
  return steps.reduce<string>(
    (text, step) => (typeof step === "number" ? `${text}[${step}]` : text ? `${text}.${String(step)}` : String(step)),
    prefix,
  );
}

/** The schema that applies to `value`: inside any `optional` or default, and the variant that its `type` picks. */
export function coreOf(schema: Schema, value: unknown): Schema {
  const def = (schema as z.core.$ZodTypes)._zod.def;
  if ("innerType" in def) return coreOf(def.innerType, value);
  if (def.type !== "union") return schema;
  const type = (value as { type?: string } | undefined)?.type;
  return def.options.find((option) => option._zod.propValues?.type?.has(type)) ?? schema;
}

/** The schema of one field or entry of `value`. */
export function childOf(schema: Schema, value: unknown, step: PropertyKey): Schema | undefined {
  const def = (coreOf(schema, value) as z.core.$ZodTypes)._zod.def;
  if (def.type === "array") return def.element;
  return def.type === "object" && Object.hasOwn(def.shape, step) ? def.shape[step as string] : undefined;
}

function allowed(issue: Issue): string {
  if (issue.code === "invalid_type") return NOUNS[issue.expected] ?? issue.expected;
  return issue.code === "invalid_value" ? issue.values.map(shown).join(" or ") : "valid";
}

/** The inclusive bounds of a number's schema; infinite where there is none. */
export function boundsOf(schema: Schema | undefined): { least: number; most: number; positive: boolean } {
  const bounds = { least: Number.NEGATIVE_INFINITY, most: Number.POSITIVE_INFINITY, positive: false };
  for (const check of schema?._zod.def.checks ?? []) {
    const def = (check as z.core.$ZodChecks)._zod.def;
    if (def.check === "less_than") bounds.most = Number(def.value);
    if (def.check === "greater_than") Object.assign(bounds, { least: Number(def.value), positive: !def.inclusive });
  }
  return bounds;
}

function rangeReason(
  issue: z.core.$ZodIssueTooBig | z.core.$ZodIssueTooSmall,
  schema: Schema | undefined,
  value: unknown,
): string {
  if (Array.isArray(value))
    return issue.code === "too_big"
      ? `may hold at most ${issue.maximum} entries, got ${value.length}`
      : "must not be empty";
  const { least, most, positive } = boundsOf(schema);
  if (Number.isFinite(least + most) && !positive) return `must lie between ${least} and ${most}, got ${value}`;
  if (issue.code === "too_big") return `must be at most ${issue.maximum}, got ${value}`;
  return `must be ${issue.inclusive ? `at least ${issue.minimum}` : issue.minimum === 0 ? "positive" : `above ${issue.minimum}`}, got ${value}`;
}

function reasonOf(issue: Issue, schema: Schema | undefined, value: unknown): string {
  if (issue.code === "invalid_union" && issue.errors.length === 0 && "options" in issue)
    return notAmong(value, (issue.options ?? []).map(String));
  if (issue.code === "invalid_value") return notAmong(value, issue.values.map(String));
  if (value === undefined) return "is missing";
  if (issue.code === "too_big" || issue.code === "too_small") return rangeReason(issue, schema, value);
  if (typeof value === "number" && !Number.isFinite(value)) return `must be a finite number, got ${value}`;
  if (issue.code === "invalid_type") return `must be ${allowed(issue)}, got ${shown(value)}`;
  if (issue.code === "invalid_union")
    return `must be ${issue.errors.map(([first]) => allowed(first)).join(" or ")}, got ${shown(value)}`;
  return issue.message;
}

/** The most helpful of the issues: a misspelt field explains the missing one that comes with it. */
export function explain(issues: readonly Issue[], root: Schema, input: unknown, prefix: string): PricingError {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  let schema: Schema | undefined = root;
  let value = input;
  for (const step of issue.path) {
    schema = schema && childOf(schema, value, step);
    value = (value as Record<PropertyKey, unknown> | undefined)?.[step];
  }
  const core = schema && coreOf(schema, value);
  const path = pathText(prefix, issue.path);
  if (issue.code !== "unrecognized_keys") return invalid(path, reasonOf(issue, core, value));
  return unknownField(path, issue.keys[0], Object.keys((core as z.core.$ZodObject | undefined)?._zod.def.shape ?? {}));
}
