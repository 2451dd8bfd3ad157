// The midpoint rule for (1/2πi) ∫ f(ω) dω, where f(ω̄) = conj f(ω), on the hyperbola ω(t) = scale·(sin(tilt + it) − sin tilt).
// The nodes depend on no strike, so options can share them. A pole of f near the contour costs no accuracy: the rule's
// error from it is known exactly (Trefethen and Weideman, 2014, section 5).
import { indexOf, type Row, rowMemory } from "../../math/complex-rows.js";

export interface MidpointRule {
  readonly scale: number;
  /** In radians, positive to the right. */
  readonly tilt: number;
  /** In t. */
  readonly step: number;
}

/** Writes the nodes from `first` until `last`, and weights with which the integral is Σ Re(weight·f). */
export function writeNodes(
  { scale, tilt, step }: MidpointRule,
  nodes: Row,
  weights: Row,
  first: number,
  last: number,
): void {
  const memory = rowMemory();
  const across = tilt === 0 ? 0 : scale * Math.sin(tilt);
  const up = tilt === 0 ? scale : scale * Math.cos(tilt);
  const ratio = Math.exp(step);
  for (let j = first, growth = Math.exp((first + 0.5) * step); j < last; j++, growth *= ratio) {
    const cosh = 0.5 * (growth + 1 / growth);
    const sinh = growth - cosh;
    const node = indexOf(nodes, j);
    const weight = indexOf(weights, j);
    memory[node] = across * (cosh - 1);
    memory[node + 2] = up * sinh;
    memory[weight] = (step / Math.PI) * up * cosh;
    memory[weight + 2] = (-step / Math.PI) * across * sinh;
  }
}

/** The share of the residue at a real `point` that the rule's sum lacks, if the contour is to pass right of that pole. */
export function poleShare({ scale, tilt, step }: MidpointRule, point: number): number {
  const sine = tilt === 0 ? point / scale : point / scale + Math.sin(tilt);
  if (!(Math.abs(sine) < 1)) return sine > 0 ? 1 : 0;
  return 1 / (1 + Math.exp((2 * Math.PI * (tilt - Math.asin(sine))) / step));
}

/** The cosine and sine of 0.8π (j + ½), which repeat after five nodes. */
const WAVE_COSINES: readonly number[] = [0, 1, 2, 3, 4].map((j) => Math.cos(0.8 * Math.PI * (j + 0.5)));
const WAVE_SINES: readonly number[] = [0, 1, 2, 3, 4].map((j) => Math.sin(0.8 * Math.PI * (j + 0.5)));
/** Allows for a slowly converging part hidden under a large fast one. The sweeps of `pnpm accuracy` set it. */
const MARGIN: number = 30;

/**
 * The rule's error for the terms of a density, each over the square of its weight: that leaves them about as large
 * as those of an option's price, but without poles. The error is their content at the frequency 2π. What can be seen is
 * their content at π and at ±0.8π, and it falls at least geometrically.
 */
export function aliasingError({ scale, step }: MidpointRule, terms: Row, weights: Row, count: number): number {
  const memory = rowMemory();
  const unit = (step * scale) / Math.PI;
  let size = 0;
  let highest = 0;
  let cosines = 0;
  let sines = 0;
  for (let j = 0, phase = 0; j < count; j++, phase = phase === 4 ? 0 : phase + 1) {
    const term = indexOf(terms, j);
    const weight = indexOf(weights, j);
    const weightRe = memory[weight];
    const weightIm = memory[weight + 2];
    const square = weightRe * weightRe + weightIm * weightIm;
    const share = (unit * unit) / (square * square);
    const inverseRe = share * (weightRe * weightRe - weightIm * weightIm);
    const inverseIm = -2 * share * weightRe * weightIm;
    const re = memory[term] * inverseRe - memory[term + 2] * inverseIm;
    const im = memory[term] * inverseIm + memory[term + 2] * inverseRe;
    size += Math.abs(re) + Math.abs(im);
    highest += j & 1 ? im : -im;
    cosines += re * WAVE_COSINES[phase];
    sines += im * WAVE_SINES[phase];
  }
  if (size === 0) return 0;
  const wave = (Math.abs(cosines) + Math.abs(sines)) / size;
  return (MARGIN * size * Math.max((highest / size) ** 2, wave * wave * Math.sqrt(wave))) / (scale * scale);
}

/** What the terms after the last `count` add up to, if they go on falling as the last two did. */
export function tailError(terms: Row, count: number): number {
  const memory = rowMemory();
  const at = indexOf(terms, count - 2);
  const before = Math.sqrt(memory[at] ** 2 + memory[at + 2] ** 2);
  const last = Math.sqrt(memory[at + 1] ** 2 + memory[at + 3] ** 2);
  const ratio = last < 0.95 * before ? last / before : 0.95;
  return (last * ratio) / (1 - ratio);
}
