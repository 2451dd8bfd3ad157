import * as z from "zod/mini";
import type { AnyDefinition } from "../models/definition.js";
import { definitionOf, type FittedModelSpec, type ModelSpec } from "../models/table.js";
import { invalid } from "../request/errors.js";
import { boundsOf, childOf, coreOf, pathText } from "../request/explain.js";
import type { TypicalRange } from "../request/fields.js";
import { validateModel } from "../request/request.js";

/** One number of a model. */
export interface ModelParameter {
  /** Where it lies in the model: `factors[0].volatility`. */
  readonly path: string;
  readonly value: number;
  /** The bounds that the model sets; infinite where it sets none. */
  readonly minimum: number;
  readonly maximum: number;
  /** Whether the minimum itself is excluded. */
  readonly exclusiveMinimum: boolean;
  /** The range in which markets usually put it. */
  readonly typical: TypicalRange;
  readonly description: string;
}

/** An entry of a correlation matrix: `correlation[0][1]`. */
const MATRIX_ENTRY: RegExp = /^(.*correlation)\[(\d+)\]\[(\d+)\]$/;

function* numbersIn(schema: z.core.$ZodType, value: unknown, steps: readonly PropertyKey[]): Generator<ModelParameter> {
  const core = coreOf(schema, value);
  if (typeof value === "number") {
    const { least, most, positive } = boundsOf(core);
    const { description = "", typical = [least, most] } = z.globalRegistry.get(core) ?? {};
    yield {
      path: pathText("", steps),
      value,
      minimum: least,
      maximum: most,
      exclusiveMinimum: positive,
      typical: typical as TypicalRange,
      description,
    };
  } else if (typeof value === "object" && value !== null) {
    for (const [step, inner] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      // The time of a change is no parameter.
      const child = step === "from" ? undefined : childOf(core, value, step);
      if (child) yield* numbersIn(child, inner, [...steps, step]);
    }
  }
}

/**
 * Every number of a model, defaults included. A correlation matrix gives only its entries above the diagonal.
 * @example modelParameters({ type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.1 }] })[0].path // "factors[0].volatility"
 */
export function modelParameters(model: ModelSpec | FittedModelSpec): ModelParameter[] {
  return parametersIn(validateModel(model, "model"));
}

const schemas: Map<string, z.core.$ZodType> = new Map();

/** `modelParameters` of a model that is valid. */
export function parametersIn(spec: ModelSpec, definition: AnyDefinition = definitionOf(spec.type)): ModelParameter[] {
  if (!schemas.has(spec.type)) schemas.set(spec.type, definition.schema());
  const unused = definition.unusedFields?.(spec);
  return [...numbersIn(schemas.get(spec.type) as z.core.$ZodType, spec, [])].filter(({ path }) => {
    if (unused?.includes(path.split(/[.[]/)[0])) return false;
    const entry = MATRIX_ENTRY.exec(path);
    return !entry || Number(entry[2]) < Number(entry[3]);
  });
}

function replaced(node: unknown, steps: readonly string[], value: unknown, path: string): unknown {
  if (steps.length === 0) return value;
  const [step, ...rest] = steps;
  if (Array.isArray(node) && /^\d+$/.test(step) && Number(step) < node.length)
    return node.with(Number(step), replaced(node[Number(step)], rest, value, path));
  if (typeof node !== "object" || node === null || Array.isArray(node))
    throw invalid(path, "is not a field that is there");
  return {
    ...node,
    [step]: replaced(
      Object.hasOwn(node, step) ? (node as Record<string, unknown>)[step] : undefined,
      rest,
      value,
      path,
    ),
  };
}

/**
 * A copy of a request, model or instrument with one field replaced. An entry of a correlation matrix changes with its
 * mirror image.
 * @example withValue(request, "model.factors[0].volatility", 0.012)
 */
export function withValue<Target extends object>(target: Target, path: string, value: unknown): Target {
  const set = (node: unknown, at: string): unknown => replaced(node, at.split(/[.[\]]+/).filter(Boolean), value, path);
  const changed = set(target, path);
  return (MATRIX_ENTRY.test(path) ? set(changed, path.replace(MATRIX_ENTRY, "$1[$3][$2]")) : changed) as Target;
}
