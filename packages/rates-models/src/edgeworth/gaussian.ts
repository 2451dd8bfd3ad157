// The moments of a sum of lognormal payments, by quadrature: the multinomial sum would take 53 million terms for 40
// payments at order 7, and would cancel. Payment j's measure weighs each node by that payment's own growth.
import { gaussHermite } from "@x/quadrature";
import { NumericalError } from "@x/solvers";
import { type CashflowOption, intrinsicValue, type Valuation } from "../cashflows.js";
import { deflated, loadingAlong, mainDirection, otherDirections } from "../gaussian/directions.js";
import { alignColumns } from "../gaussian/factor-rule.js";
import { checkedVariance, dot, type ForwardOption, forwardOption, type GaussianModel } from "../gaussian/model.js";
import { gaussianQuadrature } from "../gaussian/quadrature.js";
import { CERTAIN } from "../transform/single-payment.js";
import { edgeworthValuation, type Measure, requireOrder } from "./price.js";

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

/** A node's weight, and each payment's growth there less 1. */
interface Node {
  readonly weight: number;
  readonly gains: readonly number[];
}

function nodesAlong(column: readonly number[], count: number): Node[] {
  const { nodes, weights } = gaussHermite(count);
  return Array.from(nodes, (y, k) => ({ weight: weights[k], gains: column.map((l) => Math.expm1(l * (y - 0.5 * l))) }));
}

function crossed(first: readonly Node[], second: readonly Node[]): Node[] {
  return first.flatMap((x) =>
    second.map((y) => ({ weight: x.weight * y.weight, gains: x.gains.map((u, i) => u + y.gains[i] * (1 + u)) })),
  );
}

/** Adds powers[r]·weights[j] at r·n + j. */
function addRows(sums: Float64Array, powers: Float64Array, weights: readonly number[]): void {
  const n = weights.length;
  for (let r = 0; r < powers.length; r++) {
    const power = powers[r];
    for (let j = 0, at = r * n; j < n; j++) sums[at + j] += power * weights[j];
  }
}

/** Σ weight·eʳ for e = (V − E V)/scale, and, at r·n + j, what payment j's measure adds to it. */
function powerSums(
  forwards: readonly number[],
  along: readonly Node[],
  across: readonly Node[],
  excess: Directions["excess"],
  scale: number,
  highest: number,
): { own: Float64Array; added: Float64Array } {
  const n = forwards.length;
  const [own, powers, slopes] = [0, 1, 2].map(() => new Float64Array(highest + 1));
  const added = new Float64Array(n * (highest + 1));
  const gains = forwards.slice();
  for (const x of along)
    for (const y of across) {
      let e = 0;
      for (let i = 0; i < n; i++) {
        gains[i] = x.gains[i] + y.gains[i] * (1 + x.gains[i]);
        e += forwards[i] * gains[i];
      }
      e /= scale;
      powers[0] = x.weight * y.weight;
      for (let r = 1; r <= highest; r++) powers[r] = powers[r - 1] * e;
      if (excess) {
        // The directions left out add a small term to e. Its mean under each measure, and its variance, are enough.
        const values = gains.map((gain, i) => (forwards[i] * (1 + gain)) / scale);
        const means = excess.map((row) => dot(row, values));
        const variance = dot(means, values);
        for (let r = highest; r > 1; r--) powers[r] += 0.5 * r * (r - 1) * variance * powers[r - 2];
        for (let r = 1; r <= highest; r++) slopes[r] = r * powers[r - 1];
        addRows(
          added,
          slopes,
          means.map((mean, j) => mean * (1 + gains[j])),
        );
      }
      for (let r = 0; r <= highest; r++) own[r] += powers[r];
      addRows(added, powers, gains);
    }
  return { own, added };
}

/** The mean and the central moments, in place, from the moments about a point that is near the mean. */
function centred(moments: number[], origin: number): number[] {
  const mean = moments[1];
  for (let pass = 1; pass < moments.length; pass++)
    for (let r = moments.length - 1; r >= pass; r--) moments[r] -= mean * moments[r - 1];
  moments[1] = origin + mean;
  return moments.slice(1);
}

function measuresOf(option: ForwardOption, { columns, excess }: Directions, highest: number): Measure[] | undefined {
  const { forwards, strike } = option;
  const n = forwards.length;
  const variances = forwards.map((_, i) => checkedVariance(columns.reduce((sum, column) => sum + column[i] ** 2, 0)));
  const size = forwards.reduce((sum, forward) => sum + Math.abs(forward), 0);
  const scale = forwards.reduce((sum, forward, i) => sum + Math.abs(forward) * Math.sqrt(variances[i]), 0);
  if (!(scale > CERTAIN * size)) return undefined;
  // The highest moment gathers its weight this many deviations out, squared.
  const reach = (highest + 1) ** 2 * Math.max(...variances);
  const count = Math.min(highest + SPARE_NODES + Math.floor(reach / 2), MOST_NODES);
  const across = columns
    .slice(1)
    .map((column, k) => nodesAlong(column, excess ? FIELD_NODES[k] : FACTOR_NODES))
    .reduce(crossed, [{ weight: 1, gains: forwards.map(() => 0) }]);
  if (n * (count * across.length * (highest + (excess ? n : 0)) + 5 * highest ** 3) > WORK_LIMIT)
    throw new NumericalError(
      `edgeworth at order ${highest} on ${n} payments is too much work; use a lower order, or auto`,
    );
  const { own, added } = powerSums(forwards, nodesAlong(columns[0], count), across, excess, scale, highest);
  const origin = forwards.reduce((sum, forward) => sum + forward, -strike) / scale;
  const under = (j: number): number[] => {
    const moments = [1];
    for (let r = 1; r <= highest; r++) moments.push(own[r] + (j < 0 ? 0 : added[r * n + j]));
    return centred(moments, origin);
  };
  return [{ weight: -strike, moments: under(-1) }, ...forwards.map((weight, j) => ({ weight, moments: under(j) }))];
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
  const measures = measuresOf(forward, directionsOf(model, option.expiry, forward), order ?? CUMULANTS);
  if (!measures) return { ...intrinsicValue(model, option), details: { order: order ?? 2 } };
  return edgeworthValuation(forward, measures, order, gaussianQuadrature(model, option, tolerance));
}
