// Repplinger's integrated Edgeworth expansion needs only moments, and an affine model has them in its transform.
import { dot } from "@x/solvers/internal";
import { type DoubleDouble, ddMultiplyAdd, ddProduct, ddSum, doubleDouble } from "@x/special-fns/internal";
import { type CashflowOption, intrinsicValue } from "../../claims/cashflow-option.js";
import { forwardOption } from "../../claims/forward-option.js";
import { measuredAgainst, type Valuation } from "../../claims/valuation.js";
import {
  certainDetails,
  edgeworthValuation,
  type Measure,
  requireOrder,
} from "../../methods/edgeworth/integrated-series.js";
import {
  APPROXIMATE_CUMULANTS,
  centred,
  cleanOrder,
  LEAST_DEVIATION,
  refusal,
} from "../../methods/edgeworth/raw-moments.js";
import { type ExposureLattice, exposureLattice, type JointLogMoment, latticeMoments } from "./exposure-lattice.js";
import { type AffineModel, bondCoefficients, newState, resetState } from "./model.js";

/** A model's transform in double-double arithmetic, for exposures a up to `largest`. `steps` is the work of each new a. */
export type PreciseTransform = (expiry: number, largest: number) => { logMoment: JointLogMoment; steps: number };

/** In Taylor steps: about two seconds. A moment on the lattice costs a share of one. */
const WORK_LIMIT: number = 6e4;
const MOMENT_COST: number = 0.2;
/** A second difference of the log moment over this share of an exposure gives its variance. */
const PROBE: number = 1e-3;

function varianceOf(logMoment: JointLogMoment, a: number, b: number): number {
  const at = (by: number): DoubleDouble => logMoment(doubleDouble(by * a))(doubleDouble(by * b));
  return Math.max(ddSum(ddSum(at(PROBE), at(-PROBE)), ddProduct(at(0), doubleDouble(-2))).high, 0) / (PROBE * PROBE);
}

/** Finite moments form a convex set, so the corners of the lattice decide. */
function hasMoments(model: AffineModel, expiry: number, lattice: ExposureLattice, power: number): boolean {
  const { a, b, stepA, stepB, across, along, rows } = lattice;
  const state = newState();
  return [0, along].every((j) => {
    resetState(state, power * (a + j * stepA), 0, power * (b + j * stepB + rows * across), 0);
    return model.propagate(state, expiry, 1, 0, false);
  });
}

function workOf({ along, rows }: ExposureLattice, steps: number, highest: number): number {
  let work = 0;
  for (let n = 1; n <= highest + 1; n++) work += (n * along + 1) * (steps + MOMENT_COST * (n * rows + 1));
  return work;
}

/** The series up to the cumulant `order`, or else to the critical order, measured against `truth`. */
export function affineEdgeworth(
  model: AffineModel,
  option: CashflowOption,
  order: number | undefined,
  transform: PreciseTransform,
  truth: Valuation,
): Valuation {
  requireOrder(order);
  const { expiry } = option;
  const forward = forwardOption(model, option);
  const { tenors, forwards, strike } = forward;
  const exposures = bondCoefficients(model, tenors, expiry);
  const longest = exposures.a[tenors.length - 1];
  const rough = transform(expiry, longest);
  if (rough.steps > WORK_LIMIT / 20) throw refusal("edgeworth takes too many steps at these parameters");
  const deviationOf = (a: number, b: number): number => Math.sqrt(varianceOf(rough.logMoment, a, b));
  const sizes = forwards.map(Math.abs);
  const size = sizes.reduce((sum, one) => sum + one);
  const scale = deviationOf(dot(sizes, exposures.a) / size || 0, dot(sizes, exposures.b) / size || 0) * size;
  if (!(scale > LEAST_DEVIATION * size))
    return measuredAgainst(truth, intrinsicValue(model, option).price, certainDetails(forward, order));

  const lattice = exposureLattice(exposures, deviationOf);
  const weights = lattice.shares[0].map((_, p) =>
    forwards.reduce((sum, one, i) => sum + one * lattice.shares[i][p], 0),
  );
  let highest = cleanOrder(scale / weights.reduce((sum, weight) => sum + Math.abs(weight), 0), order);
  const { logMoment, steps } = transform(expiry, (highest + 1) * longest);
  // Left to choose, the series makes do with the cumulants that there are.
  for (; !hasMoments(model, expiry, lattice, highest + 1); highest--)
    if (highest === (order ?? 2))
      throw refusal(
        `the moment of order ${highest + 1} of the bond prices is infinite, so edgeworth cannot reach order ${highest}`,
      );
  for (; workOf(lattice, steps, highest) > WORK_LIMIT; highest--)
    if (highest === (order ?? 2)) throw refusal(`edgeworth at order ${highest} is too much work at these parameters`);

  const [own, ...byPoint] = latticeMoments(lattice, weights, logMoment, highest);
  const byPayment = lattice.shares.map((shares) =>
    own.map((_, r) =>
      shares.reduce((sum, share, p) => ddMultiplyAdd(doubleDouble(share), byPoint[p][r], sum), doubleDouble(0)),
    ),
  );
  const measures = [own, ...byPayment].map(
    (raw, j): Measure => ({ weight: j === 0 ? -strike : forwards[j - 1], moments: centred(raw, strike, scale) }),
  );
  const valuation = edgeworthValuation(forward, measures, scale, order, truth);
  return lattice.misfit < 1e-8
    ? valuation
    : { ...valuation, warnings: [...(valuation.warnings ?? []), APPROXIMATE_CUMULANTS] };
}
