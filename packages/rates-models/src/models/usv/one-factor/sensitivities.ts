// The derivatives of a price from series.ts, on the nodes, samples and powers that the price itself took.
import { newRow, type Row, rowKernel, withRows, zeroRow } from "../../../math/complex-rows.js";
import { poleShare } from "../../../methods/fourier/midpoint-rule.js";
import type { Equation, Leg } from "../transform-rows.js";
import { exposuresOf, rootOf } from "./boundary.js";
import { type Law, rowsAfterRise, rowsOf, rowsUnder } from "./law.js";
import { type Expansion, expansionOf, extendTo, sumSeries } from "./series.js";

/** What a price was summed from. */
export interface Series {
  readonly equation: Equation;
  readonly tenors: readonly number[];
  readonly law: Law;
  readonly expansion: Expansion;
  /** The rule's sum, without the poles' shares. */
  readonly value: number;
}

export function poleShares({ range }: Law, { root, points }: Expansion): number {
  let sum = 0;
  for (let m = 0; m < points.length; m++) sum += root.amounts[m] * poleShare(range.rule, points[m]);
  return sum;
}

/** The chance that the call is exercised, under each payment's forward measure: its own part of every term. */
export function seriesChances({ law, expansion }: Series): number[] {
  return withRows(() => {
    const [kernel, count, rows] = [rowKernel(), law.counts[0], rowsOf(law)];
    const { moments, curvatures } = sumSeries(law, rows, expansion);
    for (let j = 0; j < moments.length; j++)
      for (let n = 2; j + n < moments.length; n++)
        kernel.multiplyAdd(moments[j], 1, curvatures[n], moments[j + n], moments[j]);
    const [ones, pole] = [zeroRow(count), newRow(count)];
    kernel.affine(ones, 1, ones, 1, 0);
    return expansion.points.map((point, m) => {
      kernel.affine(pole, 1, rows.nodes, -point, 0);
      kernel.divide(pole, ones, pole);
      let chance = poleShare(law.range.rule, point);
      for (let j = 0; j < moments.length; j++) chance += expansion.growths[j][m] * kernel.dot(moments[j], pole);
      return chance;
    });
  });
}

/** A forward difference over this share of a number's scale is right to about as much, and so is its rounding. */
const STEP: number = 1e-7;

/** How much the call gains under a nearby equation. */
function gainUnder({ equation, tenors, law, expansion, value }: Series, moved: Equation): number {
  const [{ decay }, { root }] = [moved.legs[0], expansion];
  let like = expansion;
  if (decay !== equation.legs[0].decay) {
    const found = rootOf(
      { amounts: root.amounts, side: root.side, exposures: exposuresOf(decay, tenors) },
      root.y,
      root.at,
    );
    if (!found) return Number.NaN;
    like = extendTo(expansionOf(found, law.range.exposure), expansion.growths.length);
  }
  const gain = withRows(() => sumSeries(law, rowsUnder(moved, law), like).value) - value;
  return like === expansion ? gain : gain + (poleShares(law, like) - poleShares(law, expansion));
}

function withLegs(equation: Equation, change: (leg: Leg, k: number) => Partial<Leg> | undefined): Equation {
  const legs = equation.legs.map((leg, k) => ({ ...leg, ...change(leg, k) }));
  return { legs, variance: equation.variance, inflow: equation.inflow };
}

function expiryOf({ legs }: Equation): number {
  return legs.reduce((sum, { length }) => sum + length, 0);
}

/** The call's derivative by the passing of time, which shortens the stretch that starts today. */
export function timeSlope(series: Series): number {
  const { equation } = series;
  const last = equation.legs.length - 1;
  const step = (STEP * expiryOf(equation)) / (1 + expiryOf(equation) * equation.legs[0].speed);
  return (
    -gainUnder(
      series,
      withLegs(equation, ({ length }, k) => (k === last ? { length: length + step } : undefined)),
    ) / step
  );
}

/** The numbers of an equation: v(0), κθ, κ and β, and then g, ρησ and σ² of each stretch. */
const LEG_NUMBERS = ["g", "leverage", "scale"] as const;
const FIRST_OF_LEGS: number = 4;
/** A derivative is found from the others only where its number is at least this share of its scale. */
const LEAST_SHARE: number = 0.1;

function numbersOf({ legs, variance, inflow }: Equation): number[] {
  const numbers = [variance, inflow, legs[0].speed, legs[0].decay];
  for (const { g, leverage, scale } of legs) numbers.push(g, leverage, scale);
  return numbers;
}

function withNumber(equation: Equation, index: number, value: number): Equation {
  if (index < 2) return index === 0 ? { ...equation, variance: value } : { ...equation, inflow: value };
  if (index < FIRST_OF_LEGS) return withLegs(equation, () => (index === 2 ? { speed: value } : { decay: value }));
  const [own, name] = [Math.floor((index - FIRST_OF_LEGS) / 3), LEG_NUMBERS[(index - FIRST_OF_LEGS) % 3]];
  return withLegs(equation, (_, k) => (k === own ? { [name]: value } : undefined));
}

/** For each number, about how far it must move to change the price by its own size. */
function scalesOf({ equation, tenors }: Series): number[] {
  const { legs, variance, inflow } = equation;
  const expiry = expiryOf(equation);
  const speed = legs[0].speed + 1 / expiry;
  const level = (variance / expiry + inflow) / speed;
  const scale = Math.max(...legs.map((leg) => leg.scale));
  const scales = [
    level * speed * expiry,
    level * speed,
    speed,
    Math.abs(legs[0].decay) + 1 / (expiry + tenors[tenors.length - 1]),
  ];
  for (const leg of legs) {
    const g = leg.g + level * speed;
    scales.push(g, Math.sqrt(g * scale), scale);
  }
  return scales;
}

/** The derivative as v(0) and κθ grow by one share. The log moments grow by that share too, so nothing is solved again. */
function supplySlope({ law, expansion, value }: Series): number {
  return withRows(() => {
    const [kernel, rows] = [rowKernel(), rowsOf(law)];
    kernel.setLength(law.counts[0] * law.counts.length);
    kernel.affine(rows.coefficients, 1 + STEP, rows.coefficients, 0, 0);
    return (sumSeries(law, rows, expansion).value - value) / STEP;
  });
}

/** The derivatives by v(0) and by κ. The solution for the second also gives the first. */
function varianceSlopes({ equation, law, expansion, value }: Series, scales: readonly number[]): [number, number] {
  const [{ speed }, rise] = [equation.legs[0], STEP * scales[0]];
  const moved = speed + STEP * scales[2];
  return withRows(() => {
    const byVariance: Row[] = [];
    const faster = sumSeries(law, rowsUnder(withNumber(equation, 2, moved), law, byVariance), expansion).value;
    const higher = sumSeries(law, rowsAfterRise(law, byVariance, rise), expansion).value;
    return [(higher - value) / rise, (faster - value) / (moved - speed)];
  });
}

/** The call's gain under an equation with the same stretches, to first order. Each derivative is found when it is first needed. */
export function linearGain(series: Series): (moved: Equation) => number {
  const numbers = numbersOf(series.equation);
  const slopes: number[] = [];
  let scales: number[] | undefined;
  const slopeOf = (index: number): number => {
    // Scaling σ² does what scaling v(0), κθ and g does.
    if (numbers.length === FIRST_OF_LEGS + 3 && index === FIRST_OF_LEGS + 2)
      slopes[index] ??=
        [0, 1, FIRST_OF_LEGS].reduce((sum, i) => sum + (numbers[i] && numbers[i] * slopeOf(i)), 0) / numbers[index];
    if (slopes[index] !== undefined) return slopes[index];
    scales ??= scalesOf(series);
    if (index === 0 || index === 2) {
      [slopes[0], slopes[2]] = varianceSlopes(series, scales);
      return slopes[index];
    }
    if (index === 1 && numbers[1] > LEAST_SHARE * scales[1]) {
      slopes[1] = (supplySlope(series) - numbers[0] * slopeOf(0)) / numbers[1];
      return slopes[1];
    }
    const value = numbers[index] + STEP * scales[index];
    slopes[index] = gainUnder(series, withNumber(series.equation, index, value)) / (value - numbers[index]);
    return slopes[index];
  };
  return (moved) => {
    const others = numbersOf(moved);
    if (others.length !== numbers.length) return Number.NaN;
    let gain = 0;
    for (let i = 0; i < numbers.length; i++)
      if (others[i] !== numbers[i]) gain += (others[i] - numbers[i]) * slopeOf(i);
    return gain;
  };
}
