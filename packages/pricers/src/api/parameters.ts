import * as z from "zod/mini";
import type { AnyDefinition } from "../models/definition.js";
import { definitionOf, type FittedModelSpec, type ModelSpec } from "../models/table.js";
import { invalid } from "../request/errors.js";
import { boundsOf, childOf, coreOf } from "../request/explain.js";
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

type Description = Omit<ModelParameter, "path" | "value">;

const descriptions: WeakMap<z.core.$ZodType, Description> = new WeakMap();

function descriptionOf(core: z.core.$ZodType): Description {
  const known = descriptions.get(core);
  if (known) return known;
  const { least, most, positive } = boundsOf(core);
  const { description = "", typical = [least, most] } = z.globalRegistry.get(core) ?? {};
  const found = {
    minimum: least,
    maximum: most,
    exclusiveMinimum: positive,
    typical: typical as TypicalRange,
    description,
  };
  descriptions.set(core, found);
  return found;
}

function addNumbers(schema: z.core.$ZodType, value: unknown, path: string, found: ModelParameter[]): void {
  const core = coreOf(schema, value);
  if (typeof value === "number") {
    const { minimum, maximum, exclusiveMinimum, typical, description } = descriptionOf(core);
    found.push({ path, value, minimum, maximum, exclusiveMinimum, typical, description });
  } else if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) {
      const child = childOf(core, value, i);
      if (child) addNumbers(child, value[i], `${path}[${i}]`, found);
    }
  } else if (typeof value === "object" && value !== null)
    for (const name in value) {
      // The time of a change is no parameter.
      const child = name === "from" ? undefined : childOf(core, value, name);
      if (child) addNumbers(child, (value as Record<string, unknown>)[name], path ? `${path}.${name}` : name, found);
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
  const found: ModelParameter[] = [];
  addNumbers(schemas.get(spec.type) as z.core.$ZodType, spec, "", found);
  return found.filter(({ path }) => {
    if (unused?.includes(path.split(/[.[]/)[0])) return false;
    const entry = path.endsWith("]") && MATRIX_ENTRY.exec(path);
    return !entry || Number(entry[2]) < Number(entry[3]);
  });
}

function replaced(node: unknown, steps: readonly string[], at: number, value: unknown, path: string): unknown {
  if (at === steps.length) return value;
  const step = steps[at];
  if (Array.isArray(node) && /^\d+$/.test(step) && Number(step) < node.length) {
    const copy = node.slice();
    copy[Number(step)] = replaced(node[Number(step)], steps, at + 1, value, path);
    return copy;
  }
  if (typeof node !== "object" || node === null || Array.isArray(node))
    throw invalid(path, "is not a field that is there");
  if (!Object.hasOwn(node, step) || step === "__proto__")
    return { ...node, [step]: replaced(undefined, steps, at + 1, value, path) };
  const copy: Record<string, unknown> = { ...node };
  copy[step] = replaced(copy[step], steps, at + 1, value, path);
  return copy;
}

const MOST_PATHS: number = 1000;
/** Greeks and calibration set the same few paths again and again. */
const knownSteps: Map<string, readonly string[]> = new Map();

function stepsOf(path: string): readonly string[] {
  const steps = knownSteps.get(path) ?? path.split(/[.[\]]+/).filter(Boolean);
  if (knownSteps.size < MOST_PATHS) knownSteps.set(path, steps);
  return steps;
}

/**
 * A copy of a request, model or instrument with one field replaced. An entry of a correlation matrix changes with its
 * mirror image.
 * @example withValue(request, "model.factors[0].volatility", 0.012)
 */
export function withValue<Target extends object>(target: Target, path: string, value: unknown): Target {
  const changed = replaced(target, stepsOf(path), 0, value, path);
  if (!(path.endsWith("]") && MATRIX_ENTRY.test(path))) return changed as Target;
  return replaced(changed, stepsOf(path.replace(MATRIX_ENTRY, "$1[$3][$2]")), 0, value, path) as Target;
}
