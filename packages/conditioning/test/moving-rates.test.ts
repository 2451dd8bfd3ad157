import {
  americanVolatilityPrice,
  conditionedVolatilityPrice,
  lognormalVolatilityPrice,
  martingaleDefect,
} from "@x/conditioning";
import { normalCdf, normalInverse } from "@x/special-fns";
import { expect, test } from "vitest";

const MODEL = {
  spot: 1,
  riskFreeRate: 0.03,
  volatility: 0.2,
  volOfLogVariance: 0.8,
  meanReversion: 0.5,
  correlation: -0.4,
};
const RATE = { meanReversion: 0.4, longRunRate: 0.06, volatility: 0.08, correlation: 0.3, varianceCorrelation: 0.6 };
const PUT = { right: "put", expiry: 2, strike: 1.1 };

/** All three states by plain steps under the risk-neutral measure, with the asset's own last noise integrated out. */
function simulatedPut(model, { expiry, strike }, pairs = 12_000, steps = 24) {
  const { drift = 0, correlation: rho, meanReversion: a, stochasticRate: rate } = model;
  const across = Math.sqrt(1 - rate.varianceCorrelation ** 2);
  const shared = (rate.correlation - rho * rate.varianceCorrelation) / across;
  const h = expiry / steps;
  let [state, sum, squares] = [12345, 0, 0];
  const draw = () => {
    state = (state * 48271) % 2147483647;
    return Math.sqrt(h) * normalInverse(state / 2147483647);
  };
  const volatilityAt = (v) => model.volatility * Math.exp((model.volOfLogVariance * v) / 2);
  for (let pair = 0; pair < pairs; pair++) {
    const shocks = Array.from({ length: steps }, () => [draw(), draw()]);
    const [one, two] = [1, -1].map((sign) => {
      let [v, r, log, rest, area] = [0, model.riskFreeRate, 0, 0, 0];
      for (const [first, second] of shocks) {
        const [w, z] = [sign * first, sign * second];
        const nextV = v + ((drift - a * v) * h + w) / (1 + (a * h) / 2);
        const noise = rate.volatility * (rate.varianceCorrelation * w + across * z);
        const nextR =
          r + (rate.meanReversion * (rate.longRunRate - r) * h + noise) / (1 + (rate.meanReversion * h) / 2);
        // The midpoint rule gives Stratonovich's integral, from which Itô's differs by half the covariation.
        const volatility = (volatilityAt(v) + volatilityAt(nextV)) / 2;
        log += volatility * (rho * (w - (model.volOfLogVariance * h) / 4) + shared * z);
        log -= ((rho * rho + shared * shared) * volatility ** 2 * h) / 2;
        rest += (1 - rho * rho - shared * shared) * volatility ** 2 * h;
        area += ((r + nextR) * h) / 2;
        [v, r] = [nextV, nextR];
      }
      const [cash, deviation] = [strike * Math.exp(-area), Math.sqrt(rest)];
      const d = (Math.log(cash) - log) / deviation + deviation / 2;
      return cash * normalCdf(d) - Math.exp(log) * normalCdf(d - deviation);
    });
    sum += (one + two) / 2;
    squares += ((one + two) / 2) ** 2;
  }
  return { value: sum / pairs, error: Math.sqrt((squares / pairs - (sum / pairs) ** 2) / pairs) };
}

test.each([
  ["a drift", { drift: 0.8, stochasticRate: { ...RATE, volatility: 0 } }],
  ["an independent rate", { stochasticRate: { ...RATE, correlation: 0, varianceCorrelation: 0 } }],
  ["a falling drift and a rate that is correlated with both", { drift: -0.5, stochasticRate: RATE }],
])("with %s the price is a plain simulation's", (_, changes) => {
  const model = { ...MODEL, ...changes };
  const { value, error } = simulatedPut(model, PUT);
  expect(error).toBeLessThan(8e-4);
  expect(Math.abs(lognormalVolatilityPrice(model, PUT, 1e-6).value - value)).toBeLessThan(3.5 * error);
});

test("as the volatility stops moving, the price joins Merton's formula for a stochastic rate", () => {
  const stochasticRate = { ...RATE, meanReversion: 0 };
  // With no mean reversion the bond's volatility is σᵣ(T − t).
  const variance = 0.04 * 2 + 0.3 * 0.2 * 0.08 * 4 + (0.08 ** 2 * 8) / 3;
  const cash = 1.1 * Math.exp(-0.06 + (0.08 ** 2 * 8) / 6);
  const d = Math.log(cash) / Math.sqrt(variance) + Math.sqrt(variance) / 2;
  for (const volOfLogVariance of [0, 1e-7])
    expect(lognormalVolatilityPrice({ ...MODEL, volOfLogVariance, stochasticRate }, PUT).value).toBeCloseTo(
      cash * normalCdf(d) - normalCdf(d - Math.sqrt(variance)),
      8,
    );
});

test("a large drift with a small volOfLogVariance is a volatility that grows", () => {
  const model = { ...MODEL, meanReversion: 0, correlation: 0, volOfLogVariance: 0.01, drift: 10 };
  const steady = { ...model, volOfLogVariance: 0, volatility: 0.2 * Math.sqrt(Math.expm1(0.2) / 0.2) };
  expect(lognormalVolatilityPrice(model, PUT).value).toBeCloseTo(lognormalVolatilityPrice(steady, PUT).value, 5);
});

test("conditioning keeps up with the drift and the rate, and its correction takes off most of the first term's error", () => {
  const model = { ...MODEL, volOfLogVariance: 0.3, drift: 0.6, stochasticRate: RATE };
  const [{ value, correction }, truth] = [conditionedVolatilityPrice(model, PUT), lognormalVolatilityPrice(model, PUT)];
  expect(Math.abs(value - truth.value)).toBeLessThan(Math.min(1e-4, correction / 5));
});

test("a rising drift deepens the martingale defect, and the rate leaves it alone", () => {
  const wild = { ...MODEL, volatility: 0.5, volOfLogVariance: 2, meanReversion: 0, correlation: 0.7 };
  const [plain, rising, moving] = [{}, { drift: 1 }, { stochasticRate: RATE }].map(
    (more) => martingaleDefect({ ...wild, ...more }, 1).value,
  );
  expect(rising).toBeGreaterThan(1.5 * plain);
  expect(moving).toBe(plain);
});

test("an American put under a drift has the premium of a tree whose volatility grows", () => {
  const model = { ...MODEL, riskFreeRate: 0.06, meanReversion: 0, correlation: 0, volOfLogVariance: 0.1, drift: 5 };
  // Steps of equal variance: 0.04·(e^(t/2) − 1)/0.5 has been spent by the time t.
  const [steps, total] = [1000, 0.08 * Math.expm1(0.5)];
  const up = Math.exp(Math.sqrt(total / steps));
  const cashAt = (n) => 1.1 * Math.exp(-0.06 * 2 * Math.log1p((total * n) / steps / 0.08));
  const spots = Float64Array.from({ length: 2 * steps + 1 }, (_, k) => up ** (k - steps));
  const [american, european] = [0, 1].map(() => spots.map((spot) => Math.max(cashAt(steps) - spot, 0)));
  for (let n = steps - 1; n >= 0; n--)
    for (let k = steps - n, cash = cashAt(n); k <= steps + n; k += 2) {
      european[k] = (european[k + 1] + up * european[k - 1]) / (1 + up);
      american[k] = Math.max((american[k + 1] + up * american[k - 1]) / (1 + up), cash - spots[k]);
    }
  const found = americanVolatilityPrice(model, { ...PUT, expiry: 1 }, 1e-4);
  expect(Math.abs(found.value - found.european - (american[steps] - european[steps]))).toBeLessThan(1e-4);
});

test("correlations that cannot go together are refused, and so is early exercise under a moving rate", () => {
  const stochasticRate = { ...RATE, correlation: 0.8 };
  expect(() => lognormalVolatilityPrice({ ...MODEL, stochasticRate }, PUT)).toThrow(
    "stochasticRate.correlation must lie between -0.9732 and 0.4932",
  );
  expect(() => americanVolatilityPrice({ ...MODEL, stochasticRate: RATE }, PUT)).toThrow(
    "stochasticRate must be left out",
  );
});
