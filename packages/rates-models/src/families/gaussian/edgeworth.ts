// The moments of a sum of lognormal payments, by quadrature: the multinomial sum would take 53 million terms for 40
// payments at order 7, and would cancel. Payment j's measure weighs each node by that payment's own growth.

import { NumericalError } from "@x/solvers";
import { type CashflowOption, intrinsicValue } from "../../claims/cashflow-option.js";
import { type ForwardOption, forwardOption } from "../../claims/forward-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { checkedVariance } from "../../math/variance.js";
import { scaled, zeros } from "../../math/vectors.js";
import {
  certainDetails,
  edgeworthValuation,
  type Measure,
  requireOrder,
} from "../../methods/edgeworth/integrated-series.js";
import { CERTAIN } from "../../methods/fourier/single-payment.js";
import { deflated, loadingAlong, mainDirection, otherDirections } from "./directions.js";
import { alignColumns } from "./factor-rule.js";
import type { GaussianModel } from "./model.js";
import { gridOf, type PowerSums, powerSums } from "./power-sums.js";
import { gaussianQuadrature } from "./quadrature.js";

/** The critical order is sought among this many cumulants. */
const CUMULANTS: number = 14;
const SPARE_NODES: number = 10;
const MOST_NODES: number = 300;
/** Nodes across the main direction: under two or three factors, and where more directions are left. */
const FACTOR_NODES: number = 8;
const FIELD_NODES: readonly number[] = [6, 4];
/** In multiplications: a few seconds. */
const WORK_LIMIT: number = 4e9;

/** Up to three directions that the grid covers, and e^Rest − 1 for the covariance that they leave. */
interface Directions {
  readonly columns: readonly number[][];
  readonly excess?: readonly number[][];
}

function directionsOf(model: GaussianModel, expiry: number, option: ForwardOption): Directions {
  const { tenors, forwards } = option;
  const factors = model.loadings?.(expiry, tenors);
  if (factors && factors.length <= Math.min(3, tenors.length)) {
    alignColumns(factors, forwards);
    return { columns: factors };
  }
  const covariance = model.covariance(expiry, tenors);
  const main = loadingAlong(covariance, forwards) ?? mainDirection(option, covariance).loadings;
  const columns = [main];
  for (const direction of otherDirections(covariance, main, forwards)) {
    if (columns.length === 3)
      return { columns, excess: deflated(covariance, columns).map((row) => row.map(Math.expm1)) };
    columns.push(direction);
  }
  return { columns };
}

/** The mean and the central moments under payment j's measure, or the expiry's at −1, from the sums about `origin`. */
function centred({ own, added }: PowerSums, j: number, origin: number): number[] {
  const highest = own.length;
  const moments = zeros(highest + 1);
  moments[0] = 1;
  for (let r = 0; r < highest; r++) moments[r + 1] = own[r] + (j < 0 ? 0 : added[j * highest + r]);
  const mean = moments[1];
  for (let pass = 1; pass <= highest; pass++) for (let r = highest; r >= pass; r--) moments[r] -= mean * moments[r - 1];
  moments[1] = origin + mean;
  return moments.slice(1);
}

function measuresOf(
  option: ForwardOption,
  { columns, excess }: Directions,
  highest: number,
): { measures: Measure[]; scale: number } | undefined {
  const { forwards, strike } = option;
  const n = forwards.length;
  let [gain, size, scale, widest] = [-strike, 0, 0, 0];
  for (let i = 0; i < n; i++) {
    let variance = 0;
    for (let k = 0; k < columns.length; k++) variance += columns[k][i] ** 2;
    gain += forwards[i];
    size += Math.abs(forwards[i]);
    scale += Math.abs(forwards[i]) * Math.sqrt(checkedVariance(variance));
    widest = Math.max(widest, variance);
  }
  if (!(scale > CERTAIN * size)) return undefined;
  // The highest moment gathers its weight this many deviations out, squared.
  const reach = (highest + 1) ** 2 * widest;
  const count = Math.min(highest + SPARE_NODES + Math.floor(reach / 2), MOST_NODES);
  const counts = columns.map((_, k) => (k === 0 ? count : excess ? FIELD_NODES[k - 1] : FACTOR_NODES));
  const nodes = counts.reduce((product, one) => product * one);
  if (n * (nodes * (highest + (excess ? n : 0)) + 5 * highest ** 3) > WORK_LIMIT)
    throw new NumericalError(
      `edgeworth at order ${highest} on ${n} payments is too much work; use a lower order, or auto`,
    );
  const sums = powerSums(scaled(1 / scale, forwards), gridOf(columns, counts), excess, highest);
  const measures: Measure[] = [];
  for (let j = -1; j < n; j++)
    measures.push({ weight: j < 0 ? -strike : forwards[j], moments: centred(sums, j, gain / scale) });
  return { measures, scale };
}

/**
 * Repplinger's integrated Edgeworth expansion under a Gaussian model, up to the cumulant `order`, or else to the
 * critical order. Its error is its distance from the true price.
 */
export function gaussianEdgeworth(
  model: GaussianModel,
  option: CashflowOption,
  order?: number,
  tolerance?: number,
): Valuation {
  requireOrder(order);
  const forward = forwardOption(model, option);
  const law = measuresOf(forward, directionsOf(model, option.expiry, forward), order ?? CUMULANTS);
  if (!law) return { ...intrinsicValue(model, option), details: certainDetails(forward, order) };
  return edgeworthValuation(forward, law.measures, law.scale, order, gaussianQuadrature(model, option, tolerance));
}
