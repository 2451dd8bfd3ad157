// The walks of the models of interest rates and of default.
import { type LognormalProcess, logarithmOf, processPaths, withScale } from "@x/conditioning";
import type { LognormalHazard } from "@x/credit-spread";
import type { PathBlock, Row } from "@x/montecarlo";
import type { AffineModel, Discounting, GaussianModel, LognormalRate, Usv } from "@x/rates-models";
import { loadingsOver, pathSteps, periodOver } from "@x/rates-models/internal";
import type { Span } from "@x/solvers/internal";
import { drawCorrelated, type PathGrid, revert, type State, type StateWalk } from "./walk.js";

const SHORT_RATE: State = { name: "Short rate", unit: "rate", isShortRate: true };
const HAZARD: State = { name: "Hazard rate", unit: "rate" };
/** A model of the whole curve is shown by the forward rates for these periods from the horizon. */
const FORWARDS: readonly (State & { readonly tenor: number })[] = [
  { name: "Forward 3-month rate", unit: "rate", tenor: 0.25 },
  { name: "Forward 10-year rate", unit: "rate", tenor: 10 },
];

function rowsOf(block: PathBlock, count: number): Row[] {
  return Array.from({ length: count }, () => block.row());
}

export function affineWalk(model: AffineModel, { times }: PathGrid): StateWalk {
  const steps = pathSteps(model, { from: 0, to: times[times.length - 1] }, times.length - 1);
  const hasVariance = model.variance.initial + model.variance.inflow > 0;
  return {
    states: hasVariance ? [SHORT_RATE, { name: "Volatility of the rate", unit: "volatility" }] : [SHORT_RATE],
    walk(block, record): void {
      const paths = { rate: block.row(model.rate), variance: block.row(model.variance.initial), integral: block.row() };
      const [volatility, ...scratch] = rowsOf(block, 1 + model.scratchRows);
      for (let i = 0; i < times.length; i++) {
        if (i > 0) steps[i - 1](block, paths, scratch);
        block.sqrt(volatility, paths.variance);
        record([paths.rate, volatility]);
      }
    },
  };
}

/** Calls `onTime` with the process at each time, and with the normals of the step that led there. */
function walkLognormal(
  process: LognormalProcess,
  { times }: PathGrid,
  block: PathBlock,
  onTime: (time: number, level: Row, normals: Row) => void,
): void {
  const { mean } = logarithmOf(process);
  const [level, normals] = rowsOf(block, 2);
  // One exact step from each time to the next, whatever changes in between.
  processPaths({ ...process, breaks: undefined }, times, times.length - 1).walk<Row>(
    block,
    (i, { state }) => {
      block.exp(level, mean(times[i]), process.volatility, state);
      onTime(times[i], level, normals);
    },
    (out) => {
      block.normals(out);
      block.affine(normals, 0, 1, out);
    },
  );
}

export function lognormalRateWalk(model: Pick<LognormalRate, "process">, grid: PathGrid): StateWalk {
  const process = withScale(model.process, grid.times[grid.times.length - 1]);
  return {
    states: [SHORT_RATE],
    walk: (block, record) => walkLognormal(process, grid, block, (_time, rate) => record([rate])),
  };
}

export function fittedHazardWalk(model: Pick<LognormalHazard, "process">, grid: PathGrid): StateWalk {
  return { ...lognormalRateWalk(model, grid), states: [HAZARD] };
}

export function hazardWalk({ process, riskFree }: LognormalHazard, grid: PathGrid): StateWalk {
  const reverting = { ...riskFree, level: riskFree.longRunRate };
  return {
    states: riskFree.volatility > 0 ? [HAZARD, { name: "Risk-free rate", unit: "rate" }] : [HAZARD],
    walk(block, record): void {
      const [rate, z] = [block.row(riskFree.rate), block.row()];
      walkLognormal(process, grid, block, (time, level, normals) => {
        if (time > 0) {
          drawCorrelated(block, z, riskFree.correlation, normals);
          revert(block, rate, reverting, grid.length, z);
        }
        record([level, rate]);
      });
    },
  };
}

function stepOf({ times }: PathGrid, step: number): Span {
  return { from: times[step], to: times[step + 1] };
}

/** For each step, the time from its end to the horizon, and to the end of each of `FORWARDS`. */
function tenorsOf({ times }: PathGrid): number[][] {
  const horizon = times[times.length - 1];
  return times.slice(1).map((time) => [horizon - time, ...FORWARDS.map(({ tenor }) => horizon - time + tenor)]);
}

/** Records the forward rates, then `others`. `advance` adds one step's moves to the log prices of the bonds of `tenorsOf`. */
function walkForwards(
  curve: Discounting,
  { times }: PathGrid,
  block: PathBlock,
  record: (rows: readonly Row[]) => void,
  advance: (step: number, logs: readonly Row[]) => void,
  others: readonly Row[] = [],
): void {
  const horizon = times[times.length - 1];
  const logs = [0, ...FORWARDS.map(({ tenor }) => tenor)].map((tenor) =>
    block.row(Math.log(curve.discount(horizon + tenor))),
  );
  const rates = rowsOf(block, FORWARDS.length);
  for (let i = 0; i < times.length; i++) {
    if (i > 0) advance(i - 1, logs);
    for (const [k, { tenor }] of FORWARDS.entries())
      block.combine(rates[k], 0, 1 / tenor, logs[0], -1 / tenor, logs[k + 1]);
    record([...rates, ...others]);
  }
}

export function gaussianWalk(model: GaussianModel, grid: PathGrid): StateWalk {
  const steps = tenorsOf(grid).map((tenors, i) => loadingsOver(model, stepOf(grid, i), tenors));
  return {
    states: FORWARDS,
    walk(block, record): void {
      const z = block.row();
      walkForwards(model, grid, block, record, (step, logs) => {
        for (const column of steps[step]) {
          block.normals(z);
          for (const [m, log] of logs.entries()) block.combine(log, -(column[m] ** 2) / 2, 1, log, column[m], z);
        }
      });
    },
  };
}

export function usvWalk(model: Usv, grid: PathGrid): StateWalk {
  const periods = tenorsOf(grid).map((tenors, i) => periodOver(model, stepOf(grid, i), tenors, 1));
  const nameOf = (k: number): string => (model.factors.length > 1 ? `Variance ${k + 1}` : "Variance");
  return {
    states: [...FORWARDS, ...model.factors.map((_, k): State => ({ name: nameOf(k), unit: "variance" }))],
    walk(block, record): void {
      const variances = model.factors.map(({ variance }) => block.row(variance));
      const scratch = rowsOf(block, periods[0].scratchRows);
      const advance = (step: number, logs: readonly Row[]): void =>
        periods[step].advance(block, variances, logs, scratch);
      walkForwards(model, grid, block, record, advance, variances);
    },
  };
}
