import { conditionProcess } from "../bounds/conditioned-process.js";
import { conditionedDiscount } from "../bounds/rogers-shi.js";
import { withScale } from "../fitted/scale.js";
import { flowAsPayments, type PaymentStream } from "../lattice/stream-value.js";
import { type LognormalProcess, logarithmOf } from "./lognormal-process.js";
import { peakVariance } from "./noise.js";
import type { PathRows, PathSimulation } from "./path-rows.js";
import { areaVariance, processPaths } from "./paths.js";

const CONTROL_NODES: number = 12;
/** Beyond this variance of the logarithm, the conditional mean comes from paths too rare to be drawn. */
const MOST_CONTROLLED_VARIANCE: number = 100;

/**
 * The simulation of a stream's value, in about `steps` steps. Its controls are Z, the standardised integral of the
 * state, and exp(−E(∫ process | Z)), whose mean is the lower bound of conditioning.
 * @internal
 */
export function streamSimulation(given: LognormalProcess, stream: PaymentStream, steps?: number): PathSimulation {
  const process = withScale(given, stream.payments.at(-1)?.time ?? 0);
  const payments = [...stream.payments, ...flowAsPayments(process, stream)].sort((x, y) => x.time - y.time);
  const dates = payments.map(({ time }) => time);
  const horizon = dates[dates.length - 1];
  const paths = processPaths(process, dates, steps);
  const deviation = Math.sqrt(areaVariance(process, paths));
  const variance = process.volatility ** 2 * peakVariance(process, horizon);
  const conditioned = conditionProcess(logarithmOf(process), horizon, CONTROL_NODES);
  const controlled = deviation > 0 && variance > 1e-12 && variance < MOST_CONTROLLED_VARIANCE;

  function sample<Row>(block: PathRows<Row>): Row[] {
    const [value, work] = [block.row(), block.row()];
    const { area } = paths.walk(block, (date, { integral }) => {
      block.exp(work, -(stream.constantRate ?? 0) * dates[date], -1, integral);
      block.addScaled(value, payments[date].amount, work);
    });
    if (!controlled) return [value];
    const control = block.row();
    conditioned.loadings.forEach((loading, i) => {
      const weight = conditioned.masses[i] * Math.exp((-loading * loading) / 2);
      block.addExponential(control, weight, loading / deviation, area, 0, area);
    });
    block.exp(control, 0, -1, control);
    return [value, control, area];
  }

  const controlMeans = controlled ? [conditionedDiscount(conditioned), 0] : [];
  return { steps: paths.steps.length, drivers: [paths.draws], controlMeans, sample };
}
