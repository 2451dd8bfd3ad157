// American spread options by explicit finite differences on even grids in ln S and the variance. It shares no code
// with the library, and is slow and plain on purpose.
import { type PricingRequest, price } from "@x/pricers";
import type { Truth } from "./sweep.js";

interface Dynamics {
  /** The variance at each row, with today's at `today`; one row if it is constant. */
  readonly variances: readonly number[];
  readonly today: number;
  /** Of the coordinate in which the rows are a unit apart. */
  rowDrift(v: number): number;
  rowNoise(v: number): number;
  readonly correlation: number;
  drift(x: number, v: number): number;
  readonly halfWidth: number;
}

const MOST_UPDATES: number = 3e8;
const STILL_ROWS: Omit<Dynamics, "variances" | "drift" | "halfWidth"> = {
  today: 0,
  rowDrift: () => 0,
  rowNoise: () => 0,
  correlation: 0,
};

function dynamicsOf({ model }: PricingRequest, expiry: number, level: number): Dynamics {
  if (model.type === "longstaff-schwartz") {
    const { meanReversion: k, longRunLogSpread, volatility, spread } = model;
    const gap = longRunLogSpread - Math.log(spread);
    const halfWidth = 5 * volatility * Math.sqrt(Math.min(expiry, 0.5 / k)) + Math.abs(gap * Math.expm1(-k * expiry));
    return { ...STILL_ROWS, variances: [volatility ** 2], drift: (x, _) => k * (gap - x), halfWidth };
  }
  if (model.type !== "spread-sv") throw new Error(`${model.type} is no spread model`);
  const { variance, rates } = model;
  const drift = (_: number, v: number): number => rates.rate - Math.max(v, 0) / 2;
  const { initial } = variance;
  if (variance.type === "constant")
    return {
      ...STILL_ROWS,
      variances: [initial],
      drift,
      halfWidth: 5 * Math.sqrt(initial * expiry) + Math.abs(drift(0, initial)) * expiry,
    };
  const { type, meanReversion: k, longRun, volatility: xi, correlation = 0 } = variance;
  const logarithmic = type === "three-halves";
  const step = (logarithmic ? 0.4 : initial / 3) / level;
  const today = level * (logarithmic ? 7 : type === "cir" ? 3 : 8);
  const length = today + level * (logarithmic ? 6 : 15) + 1;
  return {
    variances: Array.from({ length }, (_, j) =>
      logarithmic ? initial * Math.exp((j - today) * step) : (j - (type === "cir" ? 0 : 5 * level)) * step,
    ),
    today,
    rowDrift: (v) => (k * (longRun - v) - (logarithmic ? (xi * xi * v) / 2 : 0)) / step,
    rowNoise: (v) => (xi * (type === "gaussian" ? 1 : Math.sqrt(v))) / step,
    correlation,
    drift,
    halfWidth: 7 * Math.sqrt(Math.max(initial, longRun) * expiry),
  };
}

/** American less European on one grid; NaN if that would take too long. */
function premium(request: PricingRequest, level: number, cellsEachWay: number): number {
  const { spread, rates } = request.model as { spread: number; rates: { rate: number } };
  const { right, expiry, strike } = request.instrument as { right: string; expiry: number; strike: number };
  const { variances, today, rowDrift, rowNoise, correlation, drift, halfWidth } = dynamicsOf(request, expiry, level);
  const middle = cellsEachWay * level;
  const [width, dx] = [2 * middle + 1, halfWidth / middle];
  const paid = (i: number): number =>
    Math.max((right === "call" ? 1 : -1) * (spread * Math.exp((i - middle) * dx) - strike), 0);
  const floor = Float64Array.from({ length: width }, (_, i) => paid(i));
  const averaged = floor.map((_, i) =>
    Array.from({ length: 32 }, (_, n) => paid(i + (n - 15.5) / 32) / 32).reduce((a, b) => a + b),
  );
  const fastest = Math.max(
    ...variances.map((v) => Math.max(v, 0) / dx ** 2 + rowNoise(v) ** 2 + Math.abs(rowDrift(v))),
  );
  const steps = Math.ceil(1.5 * expiry * fastest) + 10 * level * level;
  if (steps * width * variances.length > MOST_UPDATES) return Number.NaN;
  const dt = expiry / steps;
  const discount = Math.exp(-rates.rate * dt);
  // The weight of the first difference is set so that the scheme is exact for the spread itself.
  const drifts = variances.map((v) =>
    floor.map(
      (_, i) =>
        (drift((i - middle) * dx, v) + Math.max(v, 0) * (0.5 - (Math.cosh(dx) - 1) / (dx * dx))) / (2 * Math.sinh(dx)),
    ),
  );
  // Central differences fail where the drift outweighs the noise over a cell.
  if (drifts[today].some((push) => Math.abs(push) > variances[today] / (2 * dx * dx))) return Number.NaN;
  const [american, european] = [floor, floor.map(() => Number.NEGATIVE_INFINITY)].map((least) => {
    let [old, next] = [0, 1].map(() => variances.map(() => averaged.slice()));
    for (let n = 0; n < steps; n++, [old, next] = [next, old]) {
      variances.forEach((v, j) => {
        const [row, out, below, above] = [old[j], next[j], old[j - 1] ?? old[j], old[j + 1] ?? old[j]];
        const inner = below !== row && above !== row;
        const [noise, pull] = inner ? [rowNoise(v), rowDrift(v) / 2] : [0, rowDrift(v)];
        const [along, across] = [Math.max(v, 0) / (2 * dx * dx), (noise * noise) / 2];
        const mixed = (correlation * noise * Math.sqrt(Math.max(v, 0))) / (4 * dx);
        const push = drifts[j];
        for (let i = 1; i < width - 1; i++) {
          const growth =
            along * (row[i + 1] - 2 * row[i] + row[i - 1]) +
            push[i] * (row[i + 1] - row[i - 1]) +
            across * (above[i] - 2 * row[i] + below[i]) +
            pull * (above[i] - below[i]) +
            mixed * (above[i + 1] - above[i - 1] - below[i + 1] + below[i - 1]);
          out[i] = Math.max(discount * (row[i] + dt * growth), least[i]);
        }
        out[0] = Math.max(out[1] + (out[1] - out[2]) * Math.exp(-dx), least[0]);
        out[width - 1] = Math.max(out[width - 2] + (out[width - 2] - out[width - 3]) * Math.exp(dx), least[width - 1]);
      });
    }
    return old[today][middle];
  });
  return american - european;
}

/** The European price, and the premium from two grids. Their difference is the uncertainty. */
export function explicitAmerican(request: PricingRequest): Truth | undefined {
  const { model, instrument } = request;
  const plane = model.type === "spread-sv" && model.variance.type !== "constant";
  const [coarse, fine] = (plane ? [2, 4] : [4, 8]).map((level) => premium(request, level, plane ? 30 : 50));
  if (!Number.isFinite(coarse + fine)) return undefined;
  const european = price({ model, instrument: { ...instrument, exercise: "european" } as typeof instrument });
  return { price: european.price + fine + (fine - coarse) / 3, error: european.error + Math.abs(fine - coarse) };
}
