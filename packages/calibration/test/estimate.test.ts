import { formatDate } from "@x/curves";
import { price } from "@x/pricers";
import { logBesselI, noncentralChiSquare, normalInverse } from "@x/special-fns";
import { expect, test } from "vitest";
import { logScaledBessel, squareRootLikelihood } from "../src/estimation/square-root.js";
import { estimate } from "../src/index.js";

/** Euler steps, far finer than the observations. */
function simulate([k, level, volatility], times, seed, power = 0) {
  let [x, state] = [level, seed * 7919];
  return times.map((time, i) => {
    const dt = (time - (times[i - 1] ?? time)) / 40;
    for (let step = 0; step < 40; step++) {
      state = (state * 48271) % 2147483647;
      x += k * (level - x) * dt + volatility * Math.abs(x) ** power * Math.sqrt(dt) * normalInverse(state / 2147483647);
    }
    return x;
  });
}
const UNEVEN = Array.from({ length: 500 }, (_, i) => i / 5 + (i % 3) / 20);

test.each([
  ["vasicek", [1, 0.04, 0.01], 0, (x) => x],
  ["cir", [1, 0.04, 0.1], 0.5, (x) => x],
  ["longstaff-schwartz", [1, -4, 0.4], 0, Math.exp],
])("%s: simulated parameters are recovered, with errors of the right size", (type, truth, power, observed) => {
  const scores = Array.from({ length: 20 }, (_, seed) => {
    const { model, standardErrors } = estimate(
      { times: UNEVEN, values: simulate(truth, UNEVEN, seed + 1, power).map(observed) },
      { type },
    );
    return Object.entries(standardErrors).map(([name, error], i) => (model[name] - truth[i]) / error);
  });
  for (const i of [0, 1, 2]) {
    const spread = Math.sqrt(scores.reduce((sum, row) => sum + row[i] ** 2, 0) / scores.length);
    expect(spread).toBeGreaterThan(0.55);
    expect(spread).toBeLessThan(1.5);
  }
});

test("on monthly dates the estimate is the regression's, and it prices", () => {
  const dates = Array.from(
    { length: 300 },
    (_, i) => `${2000 + Math.floor(i / 12)}-${String((i % 12) + 1).padStart(2, "0")}-01`,
  );
  const logs = simulate(
    [0.5, -4, 0.3],
    dates.map((_, i) => i / 12),
    1,
  );
  const [x, y] = [logs.slice(0, -1), logs.slice(1)];
  const mean = (list) => list.reduce((a, b) => a + b) / list.length;
  const slope = mean(x.map((v, i) => (v - mean(x)) * y[i])) / mean(x.map((v) => (v - mean(x)) ** 2));
  const intercept = mean(y) - slope * mean(x);
  const variance = mean(x.map((v, i) => (y[i] - intercept - slope * v) ** 2));
  const { model, logLikelihood, warnings } = estimate(
    { dates, values: logs.map(Math.exp) },
    { type: "longstaff-schwartz" },
  );
  expect(model.meanReversion).toBeCloseTo(-12 * Math.log(slope), 5);
  expect(model.longRunLogSpread).toBeCloseTo(intercept / (1 - slope), 6);
  expect(logLikelihood).toBeCloseTo((-299 * (Math.log(2 * Math.PI * variance) + 1)) / 2, 8);
  expect(warnings[0]).toContain("real-world");
  expect(
    price({ model, instrument: { type: "spread-option", right: "call", expiry: 1, strike: "atm" } }).price,
  ).toBeGreaterThan(0);
});

test.each(["calendar", "trading"])("the %s clock is told from the data", (clock) => {
  const days = Array.from({ length: 3650 }, (_, i) => 11000 + i).filter((day) => (day + 5) % 7 > 1);
  const values = simulate(
    [2, 0.04, 0.01],
    days.map((day, i) => (clock === "trading" ? 1.4 * i : day) / 365),
    2,
  );
  const { model, standardErrors, warnings } = estimate({ dates: days.map(formatDate), values }, { type: "vasicek" });
  expect(Math.abs(model.volatility - 0.01)).toBeLessThan(3 * standardErrors.volatility);
  expect(warnings.join()).toContain(clock === "trading" ? "one trading day" : "three days");
});

test("the square-root density is the slope of the noncentral chi-square, on both sides of Debye's expansion", () => {
  for (const order of [-0.9, 0, 3.5, 45, 200])
    for (const z of [0.01, 5, 49, 51, 400])
      expect(logScaledBessel(order, z)).toBeCloseTo(logBesselI(order, z).re - z, 8);
  const c = (4 * 0.5) / (0.01 * -Math.expm1(-0.5));
  const below = (r) => noncentralChiSquare(c * r, (4 * 0.5 * 0.04) / 0.01, c * 0.03 * Math.exp(-0.5)).lower;
  expect(Math.exp(squareRootLikelihood([0.03, 0.045], [1])([0.5, 0.04, 0.1]))).toBeCloseTo(
    (below(0.045001) - below(0.044999)) / 2e-6,
    5,
  );
});

const WANDERING = simulate([1, 0.04, 0.01], UNEVEN, 1);

test("values that the model cannot take are dropped only on request", () => {
  const history = { times: UNEVEN, values: WANDERING.with(7, -0.001) };
  expect(() => estimate(history, { type: "cir" })).toThrow(/observation 8.*--drop-nonpositive/);
  expect(estimate(history, { type: "cir", dropNonpositive: true }).observations).toBe(499);
});

test.each([
  ["usv", WANDERING, "cannot be estimated"],
  ["vasicek", WANDERING.slice(1), "a date or a time for each"],
  ["vasicek", UNEVEN.map(() => 0.04), "never moves"],
  ["vasicek", UNEVEN.map((t, i) => Math.exp(t / 20) / 100 + WANDERING[i] / 100), "no mean reversion"],
  ["cir", UNEVEN.map((t, i) => Math.exp(t / 20) / 100 + WANDERING[i] / 100), "no mean reversion"],
  ["vasicek", UNEVEN.map((_, i) => 0.04 + (i % 2) / 100), "too fast"],
  ["vasicek", WANDERING.with(3, Number.NaN), "is NaN"],
])("%s refuses history %#", (type, values, message) => {
  expect(() => estimate({ times: UNEVEN, values }, { type })).toThrow(message);
});
