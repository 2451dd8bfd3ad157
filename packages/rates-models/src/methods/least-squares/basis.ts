// The functions of the state that the value of waiting is regressed on. None grows faster than the state itself.
import type { Observation } from "./regression-state.js";

/** The term that measures the slope of the curve. */
export const SLOPE_TERM: number = 4;
const CURVE_TERMS: number = 16;
const TERMS_PER_FEATURE: number = 4;
/** A spread below this share of the level is rounding. */
const CONSTANT: number = 1e-11;

export interface Basis {
  readonly size: number;
  /** The standard deviations of the payoff and of the carry, in money of the date. */
  readonly payoffSpread: number;
  readonly carrySpread: number;
  /** Writes the terms for one path. */
  fill(seen: Observation, path: number, terms: Float64Array): void;
}

/** The mean and standard deviation of a sample. */
function momentsOf(count: number, value: (path: number) => number, level: number): [number, number] {
  let [sum, squares] = [0, 0];
  const first = value(0);
  for (let i = 0; i < count; i++) {
    const gap = value(i) - first;
    sum += gap;
    squares += gap * gap;
  }
  const spread = Math.sqrt(Math.max(squares / count - (sum / count) ** 2, 0));
  return [first + sum / count, spread > CONSTANT * level ? spread : 0];
}

/** A basis scaled to a sample: in the payoff z, the part c of the carry that z does not explain, the part d of the distant
 * payoff that neither does, and the features. */
export function basisOf({ cash, payoff, carry, distant, features }: Observation): Basis {
  const count = cash.length;
  const inverse = (spread: number): number => (spread > 0 ? 1 / spread : 0);
  const [payoffMean, payoffSpread] = momentsOf(count, (i) => payoff[i] / cash[i], 1);
  const [carryMean, carrySpread] = momentsOf(count, (i) => carry[i] / cash[i], 1);
  const payoffScale = inverse(payoffSpread);
  const zOf = (i: number): number => (payoff[i] / cash[i] - payoffMean) * payoffScale;
  const [slope] = momentsOf(count, (i) => zOf(i) * (carry[i] / cash[i] - carryMean), 1);
  const restScale = inverse(momentsOf(count, (i) => carry[i] / cash[i] - slope * zOf(i), 1)[1]);
  const cOf = (i: number): number => (carry[i] / cash[i] - carryMean - slope * zOf(i)) * restScale;
  const [distantMean] = momentsOf(count, (i) => distant[i] / cash[i], 1);
  const [byPayoff, byCarry] = [zOf, cOf].map(
    (of) => momentsOf(count, (i) => of(i) * (distant[i] / cash[i] - distantMean), 1)[0],
  );
  const distantScale = inverse(
    momentsOf(count, (i) => distant[i] / cash[i] - byPayoff * zOf(i) - byCarry * cOf(i), 1)[1],
  );
  const scalings = features.map((values) => momentsOf(count, (i) => values[i], Math.abs(values[0])));
  const [featureMeans, featureScales] = [scalings.map(([mean]) => mean), scalings.map(([, spread]) => inverse(spread))];
  return {
    size: CURVE_TERMS + TERMS_PER_FEATURE * features.length,
    payoffSpread,
    carrySpread,
    fill(seen: Observation, path: number, terms: Float64Array): void {
      const growth = 1 / seen.cash[path];
      const z = (seen.payoff[path] * growth - payoffMean) * payoffScale;
      const c = (seen.carry[path] * growth - carryMean - slope * z) * restScale;
      const s = z / Math.sqrt(2 + z * z);
      const bounded = c / (2 + Math.abs(c));
      terms[0] = 1;
      terms[1] = s;
      terms[2] = s * s;
      terms[3] = s * s * s;
      terms[4] = bounded * (1 - s * s);
      terms[5] = z;
      terms[6] = z * s;
      terms[7] = terms[2] * terms[2];
      terms[8] = c;
      terms[9] = c * s;
      terms[10] = c * s * s;
      terms[11] = c * bounded;
      const d = (seen.distant[path] * growth - distantMean - byPayoff * z - byCarry * c) * distantScale;
      terms[12] = d / (1 + Math.abs(d) / 8);
      terms[13] = terms[12] * s;
      terms[14] = terms[12] * bounded;
      terms[15] = (terms[12] * d) / (2 + Math.abs(d));
      for (let k = 0, at = CURVE_TERMS; k < featureMeans.length; k++, at += TERMS_PER_FEATURE) {
        const feature = (seen.features[k][path] - featureMeans[k]) * featureScales[k];
        terms[at] = feature;
        terms[at + 1] = feature * s;
        terms[at + 2] = feature * s * s;
        terms[at + 3] = (feature * feature) / (2 + Math.abs(feature));
      }
    },
  };
}
