import { type PathSimulation, type PathStep, processPaths, streamSimulation } from "@x/conditioning";
import { type MonteCarloSettings, type PathBlock, type Row, type Simulation, simulate } from "@x/montecarlo";
import { decayIntegral } from "@x/special-fns";
import { accrualRule, type BondValuation, type DefaultableBond, netPayments, requireBond, streamOf } from "./bond.js";
import type { LognormalHazard } from "./model.js";
import { isConstant, logDiscount, meanRate } from "./risk-free.js";

/** The risk-free rate's step: its distance d from its mean becomes slope·d + shared·(hazard's draw) + own·(a new draw). */
interface RateStep {
  readonly slope: number;
  readonly shared: number;
  readonly own: number;
  /** The weight of d at each end of the step in the mean of its integral. */
  readonly weight: number;
}

function rateStep({ process, riskFree }: LognormalHazard, { length }: PathStep): RateStep {
  const { meanReversion, volatility, correlation } = riskFree;
  const slope = Math.exp(-meanReversion * length);
  // The volatility is constant over a step, so the hazard's draw has the same correlation whatever its size.
  const width = Math.sqrt(decayIntegral(2 * process.meanReversion, length));
  const shared = (correlation * decayIntegral(process.meanReversion + meanReversion, length)) / width;
  const own = Math.sqrt(Math.max(0, decayIntegral(2 * meanReversion, length) - shared * shared));
  const weight = decayIntegral(meanReversion, length) / (1 + slope);
  return { slope, shared: volatility * shared, own: volatility * own, weight };
}

/** Steps the rate and the hazard together, with no change of measure. The controls are the integrals of their noise. */
function jointSimulation(
  model: LognormalHazard,
  bond: DefaultableBond,
  count?: number,
): Simulation & Pick<PathSimulation, "steps"> {
  const { riskFree } = model;
  const { continuousCoupon = 0, recovery = 0 } = bond;
  const { times, weights } = accrualRule(model, bond);
  const accruing = times.map((time, i) => ({
    time,
    amount: weights[i] * (continuousCoupon - recovery * meanRate(riskFree, time)),
    perRate: -weights[i] * recovery,
  }));
  const payments = [...netPayments(bond).map((payment) => ({ ...payment, perRate: 0 })), ...accruing];
  payments.sort((x, y) => x.time - y.time);
  const dates = payments.map(({ time }) => time);
  const paths = processPaths(model.process, dates, count);
  const rateSteps = new Map(paths.steps.map((step) => [step, rateStep(model, step)]));
  const meanLogDiscounts = dates.map((t) => logDiscount({ ...riskFree, volatility: 0 }, t));

  function sample(block: PathBlock): Row[] {
    const [value, distance, accrued, work, amount] = [block.row(), block.row(), block.row(), block.row(), block.row()];
    const draw = (out: Row, step?: PathStep): void => {
      block.normals(out);
      const move = step && rateSteps.get(step);
      if (!move) return;
      block.normals(work, 1);
      block.addScaled(accrued, move.weight, distance);
      block.combine(distance, 0, move.slope, distance, move.shared, out);
      block.addScaled(distance, move.own, work);
      block.addScaled(accrued, move.weight, distance);
    };
    const pay = (date: number, { integral }: { readonly integral: Row }): void => {
      block.combine(work, meanLogDiscounts[date], -1, integral, -1, accrued);
      block.exp(work, 0, 1, work);
      block.affine(amount, payments[date].amount, payments[date].perRate, distance);
      block.addProduct(value, 1, amount, work);
    };
    const { area } = paths.walk(block, pay, draw);
    return [value, area, accrued];
  }

  return { steps: paths.steps.length, drivers: [paths.draws, paths.steps.length], controlMeans: [0, 0], sample };
}

/** Monte Carlo for a defaultable bond. No default is drawn: each payment is weighted by its path's chance of survival. */
export function defaultableBondMonteCarlo(
  model: LognormalHazard,
  bond: DefaultableBond,
  settings: MonteCarloSettings = {},
): BondValuation {
  requireBond(bond);
  const simulation = isConstant(model.riskFree)
    ? streamSimulation(model.process, streamOf(model, bond), settings.steps)
    : jointSimulation(model, bond, settings.steps);
  const { mean, standardError, paths, warnings } = simulate(simulation, settings);
  const details = { paths, steps: simulation.steps };
  return { price: (bond.recovery ?? 0) + mean, error: standardError, details, warnings };
}
