// With frozen weights a rate is Σ L·x over the factors, where L = Σ wₘ bₘ: a sum of normal Heston processes, and of jumps.
// Its annuity is nearly the bond of exposure c = Σ wₘ bₘ² / 2L, which sets the variance's drift.
import { gaussLegendre } from "@x/quadrature";
import { decayIntegral } from "@x/special-fns";
import { indexOf, newRow, rowKernel, rowMemory, withRows, zeroRow } from "../../math/complex-rows.js";
import { addForwardField, zeroMatrix } from "../../math/field-kernel.js";
import {
  byExpiry,
  type DeviationEstimator,
  type Expiry,
  type FrozenRate,
  quadraticForm,
  weightedSum,
} from "../../methods/frozen-weights/frozen-rate.js";
import { NODES, nodeAt, strikeWeights, writeDeviations } from "../../methods/frozen-weights/smile.js";
import type { Factor, Usv, UsvJump } from "./model.js";
import { leastSharedVariance } from "./transform.js";
import { type Equation, equationOf, solveRows } from "./transform-rows.js";

/** The share of a factor or a kind of jump in ln φ, for all the rates of one expiry. */
interface Part {
  /** All the numbers that it depends on. */
  readonly key: readonly number[];
  readonly logs: Float64Array;
}

interface Slice extends Expiry {
  readonly weights: Float64Array;
  /** The latest first. A search moves one parameter at a time, and that leaves most parts as they were. */
  readonly recent: Part[];
  /** Those that its deviations now stand for. */
  shown?: readonly Part[];
}

const FREQUENCIES: readonly number[] = /* @__PURE__ */ Array.from({ length: NODES }, (_, j) => nodeAt(j));
/** Differences of the estimates must be smooth. The later nodes count for less, and so need fewer digits. */
const PRECISIONS: readonly number[] = /* @__PURE__ */ FREQUENCIES.map((u) => 1e-10 * (1 + u * u) ** 1.5);
const JUMP_TIMES: number = 4;

function fieldOf(factor: Factor, { expiry, tenors }: Expiry): [shared: number, field?: number[][]] {
  if (!(factor.correlationDecay > 0)) return [1];
  const [shared, field] = [leastSharedVariance(factor, expiry), zeroMatrix(tenors.length)];
  addForwardField(field, 1 - shared, factor, tenors);
  return [shared, field];
}

function factorLogs(factor: Factor, equation: Equation, slice: Expiry): Float64Array {
  const { tenors, rates } = slice;
  const [memory, count] = [rowMemory(), NODES * rates.length];
  const exposures = tenors.map((tenor) => decayIntegral(factor.decay, tenor));
  const squares = exposures.map((exposure) => exposure * exposure);
  const [shared, field] = fieldOf(factor, slice);
  const [a, c, precision, logs] = [newRow(count), zeroRow(count), zeroRow(count), newRow(count)];
  for (let r = 0; r < rates.length; r++) {
    const rate = rates[r];
    const loading = weightedSum(rate, exposures);
    const exposure = loading === 0 ? 0 : weightedSum(rate, squares) / (2 * loading);
    const spread = shared * loading * loading + (field ? quadraticForm(rate, field) : 0);
    for (let j = 0, n = NODES * r; j < NODES; j++, n++) {
      const u = FREQUENCIES[j] / rate.deviation;
      memory[indexOf(a, n)] = exposure;
      memory[indexOf(a, n) + 2] = -u * loading;
      memory[indexOf(c, n)] = -0.5 * u * u * spread;
      memory[indexOf(precision, n)] = PRECISIONS[j];
    }
  }
  solveRows(equation, a, c, precision, logs, count);
  return memory.slice(logs >> 3, (logs >> 3) + 2 * count);
}

function jumpLogs({ intensity, mean, volatility, decay }: UsvJump, { expiry, tenors, rates }: Expiry): Float64Array {
  const logs = new Float64Array(2 * NODES * rates.length);
  const exposures = tenors.map((tenor) => decayIntegral(decay, tenor));
  const { nodes, weights } = gaussLegendre(JUMP_TIMES);
  rates.forEach((rate, r) => {
    for (let i = 0; i < JUMP_TIMES; i++) {
      const loading =
        (weightedSum(rate, exposures) * Math.exp(-0.5 * decay * expiry * (1 + nodes[i]))) / rate.deviation;
      const count = 0.5 * intensity * expiry * weights[i];
      for (let j = 0; j < NODES; j++) {
        const [u, at] = [FREQUENCIES[j] * loading, indexOf(0, NODES * r + j)];
        const size = Math.exp(-0.5 * (u * volatility) ** 2);
        logs[at] += count * (size * Math.cos(u * mean) - 1);
        logs[at + 2] += count * (size * Math.sin(u * mean) - u * mean);
      }
    }
  });
  return logs;
}

function partOf({ recent }: Slice, key: readonly number[], solve: () => Float64Array): Part {
  const at = recent.findIndex((part) => part.key.length === key.length && part.key.every((x, i) => x === key[i]));
  recent.unshift(at < 0 ? { key, logs: withRows(solve) } : recent.splice(at, 1)[0]);
  return recent[0];
}

function partsOf({ factors, jumps }: Usv, slice: Slice): Part[] {
  const parts = factors.map((factor) => {
    const equation = equationOf(factor, slice.expiry);
    const [{ speed, decay }] = equation.legs;
    const key = [equation.variance, equation.inflow, speed, decay, factor.correlationDecay];
    for (const { g, leverage, scale, length } of equation.legs) key.push(g, leverage, scale, length);
    return partOf(slice, key, () => factorLogs(factor, equation, slice));
  });
  for (const jump of jumps)
    parts.push(partOf(slice, [jump.intensity, jump.mean, jump.volatility, jump.decay], () => jumpLogs(jump, slice)));
  slice.recent.splice(2 * parts.length);
  return parts;
}

function update(slice: Slice, parts: readonly Part[]): void {
  const [kernel, memory, count] = [rowKernel(), rowMemory(), NODES * slice.rates.length];
  const [sum, part] = [zeroRow(count), newRow(count)];
  kernel.setLength(count);
  for (const { logs } of parts) {
    memory.set(logs, part >> 3);
    kernel.combine(sum, 1, sum, 1, part);
  }
  kernel.exp(sum, sum);
  writeDeviations(slice.rates, slice.weights, memory, sum >> 3);
  slice.shown = parts;
}

/** It may throw `NumericalError` where the variance's equation is too stiff. */
export function usvDeviations(rates: readonly FrozenRate[]): DeviationEstimator<Usv> {
  const { expiries, deviations } = byExpiry(rates);
  const slices = expiries.map((one): Slice => ({ ...one, weights: strikeWeights(one.rates), recent: [] }));
  return (model) => {
    for (const slice of slices) {
      const [parts, { shown }] = [partsOf(model, slice), slice];
      if (shown?.length !== parts.length || shown.some((part, i) => part !== parts[i]))
        withRows(() => update(slice, parts));
    }
    return deviations;
  };
}
