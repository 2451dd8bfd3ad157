// What the quotes say, and do not say, of each parameter.
import { symmetricEigen } from "@x/solvers";
import type { Coordinate } from "./coordinates.js";
import { dot, type Solution } from "./least-squares.js";

/** A parameter after the fit. */
export interface FittedParameter {
  readonly path: string;
  readonly start: number;
  readonly value: number;
  /** `fixed` was not fitted, `unused` moves no quote, and `not-identified` could be far off at much the same fit. */
  readonly status: "fitted" | "fixed" | "unused" | "on-bound" | "not-identified";
}

/** No quote is taken to be more exact than this share of itself: 0.1 bp of 100. */
const QUOTE_PRECISION: number = 1e-3;
const ON_BOUND: number = 1e-4;
/** A standard error of 1 in a coordinate is a factor of e, or a third of a finite range. */
const WIDEST_ERROR: number = 1;

/** The status of each coordinate. Standard errors are those of linearised least squares, with the bound ones held. */
export function statusesOf(
  coordinates: readonly Coordinate[],
  { x, rms }: Solution,
  jacobian: readonly (readonly number[])[],
): FittedParameter["status"][] {
  const inside = [...x.keys()].filter(
    (k) => Math.min(x[k] - coordinates[k].lower, coordinates[k].upper - x[k]) > ON_BOUND,
  );
  const { values, vectors } = symmetricEigen(inside.map((i) => inside.map((j) => dot(jacobian[i], jacobian[j]))));
  const noise = Math.max(rms, QUOTE_PRECISION);
  return x.map((_, k) => {
    const at = inside.indexOf(k);
    if (at < 0) return "on-bound";
    const variance = values.reduce((sum, value, e) => sum + vectors[e][at] ** 2 / Math.max(value, 1e-12), 0);
    return noise * Math.sqrt(variance) > WIDEST_ERROR ? "not-identified" : "fitted";
  });
}

export function parameterWarnings(parameters: readonly FittedParameter[]): string[] {
  const named = (wanted: FittedParameter["status"]): FittedParameter[] =>
    parameters.filter(({ status }) => status === wanted);
  const [unused, loose] = [named("unused"), named("not-identified")].map((list) =>
    list.map(({ path }) => path).join(", "),
  );
  return [
    ...named("on-bound").map(({ path, value }) => `${path} sits on its bound, ${Number(value.toPrecision(4))}.`),
    ...(unused ? [`Not identified, for no quote depends on them, and left as they were: ${unused}.`] : []),
    ...(loose
      ? [`Not identified, for quite different values fit about as well: ${loose}. Fix some, or add quotes.`]
      : []),
  ];
}
