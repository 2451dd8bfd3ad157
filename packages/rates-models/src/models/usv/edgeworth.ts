// Under stochastic variance the moments of V come from the multinomial sum over products of bonds. A Gauss rule keeps
// the payments few, and double-double arithmetic keeps the digits that centring the raw moments takes.
import {
  type DoubleDouble,
  ddExp,
  ddMultiplyAdd,
  ddProduct,
  ddQuotient,
  ddSum,
  doubleDouble,
} from "@x/special-fns/internal";
import { type CashflowOption, intrinsicValue } from "../../claims/cashflow-option.js";
import { type ForwardOption, forwardOption } from "../../claims/forward-option.js";
import { measuredAgainst, type Valuation } from "../../claims/valuation.js";
import { newRiccati } from "../../math/riccati/equation.js";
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
import { basketOf } from "./basket.js";
import { type Bonds, bondsOf, entryOf } from "./bonds.js";
import { compressCashflows, type Payments } from "./cashflow-compression.js";
import { ddJumpLogMoment, type JumpRule, jumpRule } from "./double-double-jumps.js";
import { ddLogMoment, type TaylorStep, taylorSteps } from "./double-double-riccati.js";
import { usvHalfSpacePrice } from "./fourier.js";
import { hasKernel, largestUntil, type Usv } from "./model.js";
import { usvMonteCarlo } from "./monte-carlo.js";
import { leastSharedVariance } from "./transform.js";

const FIT: number = 1e-11;
const MOST_PAYMENTS: number = 16;
/** In Taylor steps: a second or two. */
const WORK_LIMIT: number = 1.5e5;
const JUMP_NODE_COST: number = 0.15;
/** How many products of up to `degree` bonds there are. */
function productCount(bonds: number, degree: number): number {
  let count = 1;
  for (let k = 1; k <= bonds; k++) count *= (degree + k) / k;
  return count;
}

/** Row 0 holds E Vʳ, and row 1 + j holds E[payment j · Vʳ], for r up to `highest`. */
function rawMoments(
  bonds: Bonds,
  forwards: readonly number[],
  steps: readonly TaylorStep[][],
  rules: readonly JumpRule[],
  highest: number,
): DoubleDouble[][] {
  const sums = [0, ...forwards].map(() => Array.from({ length: highest + 2 }, () => doubleDouble(0)));
  const counts = forwards.map(() => 0);
  const jumpMoments = bonds.jumps.map((source, k) => ddJumpLogMoment(source, rules[k]));
  const visit = (
    from: number,
    degree: number,
    weight: DoubleDouble,
    ps: readonly DoubleDouble[],
    cs: readonly DoubleDouble[],
  ): void => {
    let log = doubleDouble(0);
    bonds.factors.forEach(({ factor }, k) => {
      const part = ddLogMoment(factor, steps[k], ps[k], cs[k]);
      if (!part)
        throw refusal(
          `the moment of order ${degree} of the bond prices is infinite, so edgeworth cannot reach order ${highest}`,
        );
      log = ddSum(log, part);
    });
    for (const logMoment of jumpMoments) log = ddSum(log, logMoment(counts));
    const term = ddProduct(weight, ddExp(log));
    sums[0][degree] = ddSum(sums[0][degree], term);
    counts.forEach((count, j) => {
      if (count > 0) sums[1 + j][degree - 1] = ddMultiplyAdd(term, doubleDouble(count), sums[1 + j][degree - 1]);
    });
    for (let m = from; m < forwards.length && degree <= highest; m++) {
      const nextPs = bonds.factors.map(({ exposures }, k) => ddSum(ps[k], doubleDouble(exposures[m])));
      const nextCs = bonds.factors.map((source, k) =>
        counts.reduce(
          (sum, count, j) => ddMultiplyAdd(doubleDouble(count), doubleDouble(entryOf(source, m, j)), sum),
          cs[k],
        ),
      );
      visit(
        m,
        degree + 1,
        ddQuotient(ddProduct(weight, doubleDouble(forwards[m])), doubleDouble(++counts[m])),
        nextPs,
        nextCs,
      );
      counts[m]--;
    }
  };
  const zeros = bonds.factors.map(() => doubleDouble(0));
  visit(0, 0, doubleDouble(1), zeros, zeros);
  const factorials = [doubleDouble(1)];
  for (let r = 1; r <= highest; r++) factorials.push(ddProduct(factorials[r - 1], doubleDouble(r)));
  return sums.map((row) => factorials.map((factorial, r) => ddProduct(row[r], factorial)));
}

/** The payments, or as many stand-ins for them as the limit of work allows. */
function affordable(
  model: Usv,
  expiry: number,
  option: ForwardOption,
  size: number,
  degree: number,
  cost: number,
): Payments & { misfit: number } {
  const fits = ({ tenors }: Payments): boolean => productCount(tenors.length, degree) * cost <= WORK_LIMIT;
  // Under a kernel each tenor has a shock of its own, so no fewer payments are exact.
  const rough = hasKernel(model);
  if (rough && fits(option)) return { tenors: option.tenors, forwards: option.forwards, misfit: 0 };
  for (let most = MOST_PAYMENTS; most >= 3; most--) {
    const payments = compressCashflows(model, expiry, option, {
      tolerance: FIT * size,
      fewest: rough ? most : 2,
      most,
    });
    if (fits(payments)) return rough ? { ...payments, misfit: size } : payments;
  }
  throw refusal(`edgeworth at order ${degree - 1} is too much work for these payments and factors`);
}

/**
 * Repplinger's integrated Edgeworth expansion under unspanned stochastic volatility, up to the cumulant `order`, or
 * else to the critical order. Its error is its distance from the true price.
 */
export function usvEdgeworth(model: Usv, option: CashflowOption, order?: number, tolerance?: number): Valuation {
  requireOrder(order);
  const { expiry } = option;
  for (const factor of model.factors)
    if (
      factor.correlationDecay > 0 &&
      largestUntil(factor, expiry, (one) => one.correlation ** 2) > leastSharedVariance(factor, expiry)
    )
      throw refusal("edgeworth needs a constant correlation under a kernel");
  const forward = forwardOption(model, option);
  const size = forward.forwards.reduce((sum, one) => sum + Math.abs(one), 0);
  const all = bondsOf(model, expiry, forward.tenors, newRiccati());
  const { deviation } = basketOf(
    all,
    forward.forwards.map((one) => one / size),
  );
  const truth = (): Valuation => usvHalfSpacePrice(model, option, tolerance) ?? usvMonteCarlo(model, option);
  if (!(deviation > LEAST_DEVIATION))
    return measuredAgainst(truth(), intrinsicValue(model, option).price, certainDetails(forward, order));
  const highest = cleanOrder(deviation, order);
  const last = forward.tenors.length - 1;
  const steps = all.factors.map((source) => {
    const { factor, exposures } = source;
    const c = 0.5 * highest * (highest + 1) * entryOf(source, last, last);
    const found = taylorSteps(factor, expiry, (highest + 1) * exposures[last], c, WORK_LIMIT / highest);
    if (!found) throw refusal("edgeworth takes too many steps at these parameters");
    return found;
  });
  const rules = all.jumps.map(({ jump, exposures }) => {
    const found = jumpRule(jump, expiry, (highest + 1) * exposures[last], WORK_LIMIT / highest);
    if (!found) throw refusal("edgeworth takes too many steps at these parameters");
    return found;
  });
  const cost = steps.flat().length + JUMP_NODE_COST * rules.flat().length;
  const payments = affordable(model, expiry, forward, size, highest + 1, cost);
  const rows = rawMoments(bondsOf(model, expiry, payments.tenors, all.work), payments.forwards, steps, rules, highest);
  const scale = size * deviation;
  const measures = [-forward.strike, ...payments.forwards].map(
    (weight, j): Measure => ({ weight, moments: centred(rows[j], forward.strike, scale) }),
  );
  const valuation = edgeworthValuation(forward, measures, scale, order, truth());
  if (payments.misfit < 1e-8 * size) return valuation;
  return { ...valuation, warnings: [...(valuation.warnings ?? []), APPROXIMATE_CUMULANTS] };
}
