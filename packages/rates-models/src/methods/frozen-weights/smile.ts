// From a rate's characteristic function φ to the normal deviation at each strike k, through
//   E|X − k| = (2/π) ∫₀^∞ (1 − Re[φ(u) e^(−iuk)]) / u² du.
// The nodes are fixed by the market's own deviation, so each strike's weights are found once, and the result is smooth in
// the model's parameters.
import { normalCdf, normalPdf } from "@x/special-fns";
import { indexOf } from "../../math/complex-rows.js";
import type { PlacedRate } from "./frozen-rate.js";

/** The midpoint rule in t, where u = SCALE·sinh(t) reciprocal deviations. It is good to about 0.1% of a volatility. */
export const NODES: number = 16;
const SCALE: number = 3.4;
const STEP: number = 0.135;
/** A time value below that of a strike this many deviations out is mostly the rule's error, and is not inverted. */
const FURTHEST: number = 3.5;

/** Node j, times the rate's deviation. */
export function nodeAt(j: number): number {
  return SCALE * Math.sinh(STEP * (j + 0.5));
}

function weightAt(j: number): number {
  return (STEP * SCALE * Math.cosh(STEP * (j + 0.5))) / (Math.PI * nodeAt(j) ** 2);
}

/** The rule's sum where φ is 0, which runs on past the last node. */
function wholeWeight(): number {
  let sum = 0;
  for (let j = 300; j >= 0; j--) sum += weightAt(j);
  return sum;
}

/** For each strike a constant, and then what the time value loses for each number in a row of φ. */
export function strikeWeights(rates: readonly PlacedRate[]): Float64Array {
  const whole = wholeWeight();
  const weights = new Float64Array((2 * NODES + 1) * rates.reduce((sum, { strikes }) => sum + strikes.length, 0));
  const rule = Array.from({ length: NODES }, (_, j) => [nodeAt(j), weightAt(j)]);
  let at = 0;
  for (const { strikes, deviation } of rates)
    for (const strike of strikes) {
      weights[at++] = deviation * whole - Math.abs(strike) / 2;
      for (let j = 0; j < NODES; j++) {
        const angle = (rule[j][0] * strike) / deviation;
        weights[at + indexOf(0, j)] = deviation * rule[j][1] * Math.cos(angle);
        weights[at + indexOf(0, j) + 2] = deviation * rule[j][1] * Math.sin(angle);
      }
      at += 2 * NODES;
    }
  return weights;
}

const FAR_DENSITY: number = /* @__PURE__ */ normalPdf(FURTHEST);
const FAR_VALUE: number = FAR_DENSITY - FURTHEST * /* @__PURE__ */ normalCdf(-FURTHEST);

/** Newton's method on the logarithms, from the last answer. Past `FURTHEST` the deviation goes on along its tangent. */
function impliedDeviation(timeValue: number, distance: number, guess: number): number {
  if (distance === 0) return timeValue * Math.sqrt(2 * Math.PI);
  const least = distance / FURTHEST;
  if (!(timeValue > least * FAR_VALUE)) return least + (Math.max(timeValue, 0) - least * FAR_VALUE) / FAR_DENSITY;
  let deviation = Math.max(guess || 0, least);
  for (let round = 0; round < 30; round++) {
    const d = distance / deviation;
    const density = normalPdf(d);
    const value = density - d * normalCdf(-d);
    const step = (Math.log(timeValue / (deviation * value)) * value) / density;
    deviation = Math.max(deviation * Math.exp(step), least);
    if (Math.abs(step) < 1e-5) break;
  }
  return deviation;
}

/** Writes each rate's deviations, given its φ as a row of `NODES` numbers, one after another from `first` on. */
export function writeDeviations(
  rates: readonly PlacedRate[],
  weights: Float64Array,
  memory: Float64Array,
  first: number,
): void {
  for (let r = 0, at = 0; r < rates.length; r++) {
    const { strikes, deviations } = rates[r];
    const row = first + 2 * NODES * r;
    for (let k = 0; k < strikes.length; k++) {
      let timeValue = weights[at++];
      for (let i = 0; i < 2 * NODES; i++) timeValue -= weights[at++] * memory[row + i];
      deviations[k] = impliedDeviation(timeValue, Math.abs(strikes[k]), deviations[k]);
    }
  }
}
