import { price } from "@x/pricers";
import { describe, expect, test } from "vitest";
import { filterVariance } from "../src/estimation/variance-filter.js";
import { observeVariance, posterior } from "../src/estimation/variance-update.js";
import { estimate } from "../src/index.js";
import { latentPath, normals, stepped } from "./latent-paths.js";

const WEEK = 1 / 52;
const RATE_VARIANCE = { type: "cir", meanReversion: 2, longRun: 1.5e-4, volatility: 0.018, correlation: 0.4 };
const RATE = { reversion: 0.5, level: 0.04 };
const LOG_SPREAD = { reversion: 0, level: -4 };
const VARIANCES = [
  { type: "cir", meanReversion: 3, longRun: 0.16, volatility: 0.8, correlation: -0.6 },
  { type: "gaussian", meanReversion: 3, longRun: 0.2, volatility: 0.16, correlation: 0.6 },
  { type: "three-halves", meanReversion: 10, longRun: 0.2, volatility: 3.5, correlation: 0.5 },
];

/** Over a few histories, each estimate's misses must be about as large as its standard errors, and small on average. */
function expectRecovery(runs) {
  for (const path of Object.keys(runs[0].truth)) {
    const scores = runs.map(({ truth, found: { model, standardErrors } }) => {
      return (path.split(".").reduce((inner, key) => inner[key], model) - truth[path]) / standardErrors[path];
    });
    const spread = Math.hypot(...scores) / Math.sqrt(runs.length);
    expect(spread, path).toBeGreaterThan(0.25);
    expect(spread, path).toBeLessThan(1.9);
  }
}

const SEEDS = [1, 2, 3, 4, 5];

test("fong-vasicek: simulated parameters and today's variance are recovered, and the model prices", () => {
  const runs = SEEDS.map((seed) => {
    const { states: values, times, last } = latentPath(RATE_VARIANCE, RATE, 1500, WEEK, seed);
    const truth = {
      meanReversion: 0.5,
      longRunRate: 0.04,
      variance: last,
      varianceMeanReversion: 2,
      longRunVariance: 1.5e-4,
      volOfVariance: 0.018,
      correlation: 0.4,
    };
    return { truth, found: estimate({ values, times }, { type: "fong-vasicek" }) };
  });
  expectRecovery(runs);
  expect(price({ model: runs[0].found.model, instrument: { type: "zero-bond", maturity: 1 } }).price).toBeCloseTo(
    0.96,
    1,
  );
});

describe.each(VARIANCES)("spread-sv with a $type variance", ({ type, ...parameters }) => {
  const variance = { type, ...parameters };

  test("simulated parameters are recovered, and the model prices", () => {
    const runs = SEEDS.map((seed) => {
      const { states, times, last } = latentPath(variance, LOG_SPREAD, 1500, WEEK, seed);
      const truth = Object.entries({ initial: last, ...parameters }).map(([name, value]) => [
        `variance.${name}`,
        value,
      ]);
      const found = estimate({ values: states.map(Math.exp), times }, { type: "spread-sv", variance: type });
      return { truth: Object.fromEntries(truth), found };
    });
    expectRecovery(runs);
    const { model } = runs[0].found;
    const instrument = { type: "spread-option", right: "call", expiry: 0.25, strike: model.spread };
    expect(price({ model, instrument, method: { type: "auto", tolerance: 1e-6 } }).price).toBeGreaterThan(0);
  });

  test("the filter's likelihood and last variance are a particle filter's", () => {
    const { states } = latentPath(variance, LOG_SPREAD, 300, WEEK, 7);
    const [draw, dt, { correlation }] = [normals(8), WEEK / 3, variance];
    let particles = new Float64Array(1500).fill(variance.longRun);
    for (let n = 0; n < 60; n++) particles = particles.map((v) => stepped(variance, v, WEEK, draw() * Math.sqrt(WEEK)));
    let logLikelihood = 0;
    for (let i = 1; i < states.length; i++) {
      const weights = particles.map((_, p) => {
        let [rest, integral] = [states[i] - states[i - 1], 1e-12];
        for (let n = 0; n < 3; n++) {
          const [w, v] = [draw() * Math.sqrt(dt), Math.max(particles[p], 0)];
          rest -= correlation * Math.sqrt(v) * w;
          integral += (1 - correlation ** 2) * v * dt;
          particles[p] = stepped(variance, particles[p], dt, w);
        }
        return Math.exp((-rest * rest) / (2 * integral)) / Math.sqrt(2 * Math.PI * integral);
      });
      const mean = weights.reduce((sum, weight) => sum + weight) / weights.length;
      logLikelihood += Math.log(mean);
      let [at, reached] = [0, weights[0]];
      particles = particles.map((_, p, before) => {
        while (reached < (p + 0.5) * mean) reached += weights[++at];
        return before[at];
      });
    }
    const steps = states.slice(1).fill(WEEK);
    const filtered = filterVariance(
      { ...variance, inflow: 0, reversion: 0 },
      { states, steps, hidden: steps.map(() => 0) },
    );
    expect(Math.abs(filtered.logLikelihood - logLikelihood)).toBeLessThan(1.5);
    const mean = particles.reduce((sum, v) => sum + v) / particles.length;
    expect(Math.abs(filtered.variance - mean)).toBeLessThan(0.3 * filtered.deviation);
  });
});

test.each([0.3, 2, 50, 1e6])(
  "a move's density has mass 1 and leaves the prior's moments, at a shape of %d",
  (shape) => {
    let [mass, mean, square] = [0, 0, 0];
    for (let t = -5; t < 5; t += 0.02) {
      const move = Math.sinh(t);
      observeVariance(shape, (move + 0.2) ** 2, move, 0.2);
      const weight = (0.02 * Math.cosh(t) * Math.exp(posterior.logDensity)) / Math.sqrt(2 * Math.PI);
      mass += weight;
      mean += weight * posterior.mean;
      square += weight * (posterior.variance + posterior.mean ** 2);
    }
    expect([mass, mean, square / (1 + 1 / shape)]).toEqual([1, 1, 1].map((one) => expect.closeTo(one, 4)));
  },
);

test("a history rounded to a tick, which often stands still, has an estimate and a warning", () => {
  const { states, times } = latentPath(RATE_VARIANCE, RATE, 1000, WEEK, 1);
  const { model, warnings } = estimate(
    { values: states.map((x) => Math.round(x * 2000) / 2000), times },
    { type: "fong-vasicek" },
  );
  expect(model.longRunVariance / RATE_VARIANCE.longRun).toBeCloseTo(1, 0);
  expect(warnings.join()).toMatch(/stands still on \d+%/);
});

test("a rate that runs away is given no mean reversion", () => {
  const { states: values, times } = latentPath(RATE_VARIANCE, { reversion: -0.15, level: 0.04 }, 1000, WEEK, 2);
  const { model, standardErrors, warnings } = estimate({ values, times }, { type: "fong-vasicek" });
  expect([model.meanReversion, standardErrors.meanReversion]).toEqual([0, undefined]);
  expect(warnings.join()).toContain("held at 0");
});

test.each([
  [{ volatility: 0 }, 600, { type: "fong-vasicek" }, "a constant variance explains this history as well"],
  [{}, 50, { type: "fong-vasicek" }, "needs at least 100 observations, got 50"],
  [{}, 200, { type: "vasicek", variance: "cir" }, "only spread-sv has a choice of variance"],
  [{}, 200, { type: "spread-sv", variance: "heston" }, "must be one of cir, gaussian, three-halves"],
])("%j on %d weeks is refused for %j", (changes, count, options, message) => {
  const { states: values, times } = latentPath({ ...RATE_VARIANCE, ...changes }, RATE, count, WEEK, 1);
  expect(() => estimate({ values, times }, options)).toThrow(message);
});
