import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { advanceRiccati, STEP_REACH } from "../src/math/riccati/advance.js";
import { newRiccati } from "../src/math/riccati/equation.js";

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
const FIELDS = ["a", "c", "d", "integral", "m", "n"].flatMap((name) => [`${name}Re`, `${name}Im`]);
const AT_REST = { ...Object.fromEntries(FIELDS.map((name) => [name, 0])), wRe: 0, wIm: 0, mRe: 1 };
const NO_TERMS = { g: 0, speed: 0, leverage: 0, decay: 0, square: 0, linear: 0, scale: 0 };

/** The classical Runge–Kutta scheme on the equation and its derivatives: m′ = (2gD − k) m, n′ = m. */
function rungeKutta({ g, speed, leverage, decay, square, linear, scale }, time, state, steps) {
  const slope = (y, out) => {
    const [aRe, aIm, cRe, cIm, dRe, dIm] = [y[0], y[1], y[2], y[3], y[4], y[5]];
    const [kRe, kIm] = [speed + leverage * aRe, leverage * aIm];
    out[0] = state.wRe - decay * aRe;
    out[1] = state.wIm - decay * aIm;
    out[2] = -2 * decay * cRe;
    out[3] = -2 * decay * cIm;
    out[4] =
      (g * dRe - kRe) * dRe - (g * dIm - kIm) * dIm + square * (aRe ** 2 - aIm ** 2) - linear * aRe + scale * cRe;
    out[5] = (g * dRe - kRe) * dIm + (g * dIm - kIm) * dRe + 2 * square * aRe * aIm - linear * aIm + scale * cIm;
    out[6] = dRe;
    out[7] = dIm;
    out[8] = (2 * g * dRe - kRe) * y[8] - (2 * g * dIm - kIm) * y[9];
    out[9] = (2 * g * dRe - kRe) * y[9] + (2 * g * dIm - kIm) * y[8];
    out[10] = y[8];
    out[11] = y[9];
  };
  const y = Float64Array.from(FIELDS, (name) => state[name]);
  const [trial, rate, sum] = [0, 1, 2].map(() => new Float64Array(12));
  for (let n = 0; n < steps; n++) {
    // Short first steps follow the transient of a stiff equation.
    const h = time * (((n + 1) / steps) ** 2 - (n / steps) ** 2);
    trial.set(y);
    sum.fill(0);
    for (let stage = 0; stage < 4; stage++) {
      slope(trial, rate);
      for (let i = 0; i < 12; i++) {
        sum[i] += stage % 3 ? 2 * rate[i] : rate[i];
        trial[i] = y[i] + (stage === 2 ? h : h / 2) * rate[i];
      }
    }
    for (let i = 0; i < 12; i++) y[i] += (h / 6) * sum[i];
  }
  return y;
}

/** Returns the work that the solve was charged. */
function expectRungeKutta(terms, time, start, steps, cuts = []) {
  const coefficients = { ...NO_TERMS, ...terms };
  const state = { ...newRiccati(), ...AT_REST, ...start };
  const wanted = rungeKutta(coefficients, time, state, steps);
  const times = [0, ...cuts, time];
  for (let k = 1; k < times.length; k++)
    expect(advanceRiccati(coefficients, times[k - 1], times[k], state, true)).toBe(true);
  FIELDS.forEach((name, i) => {
    const size = Math.hypot(wanted[i], wanted[i ^ 1]);
    expect(Math.abs(state[name] - wanted[i]), name).toBeLessThan(2e-9 * size + 1e-13);
  });
  return newRiccati().steps - state.steps;
}

const fongVasicek = (xi, rho, speed, decay, linear = 0) => ({
  g: (xi * xi) / 2,
  speed,
  leverage: rho * xi,
  decay,
  square: 0.5,
  linear,
});
const usv = (xi, rho, speed, decay) => ({ g: (xi * xi) / 2, speed, leverage: 0.01 * rho * xi, decay, scale: 1e-4 });
const usvStart = (u) => ({ aRe: 2, aIm: 4 * u, wRe: 1, cRe: -8 * (u * u + 0.25) });
const orZero = (values) => fc.oneof(fc.constant(0), values, values);

describe("against Runge–Kutta, with the derivatives m and n", () => {
  const shape = [between(-1, 1), orZero(between(0, 3)), orZero(between(-0.1, 1.5)), between(0.01, 4)];

  test("Fong–Vasicek's equation, whole and cut in two", () => {
    fc.assert(
      fc.property(orZero(between(0, 0.05)), ...shape, between(1, 300), (xi, rho, speed, decay, time, u) => {
        const start = { aRe: 1, aIm: u, wRe: 1, wIm: 0.3, dRe: -2, dIm: u };
        for (const cuts of [[], [time / 3]])
          expectRungeKutta(fongVasicek(xi, rho, speed, decay, 0.2), time, start, 6000, cuts);
      }),
      { numRuns: 40 },
    );
  });

  test("the equation of unspanned stochastic volatility", () => {
    fc.assert(
      fc.property(orZero(between(0, 2)), ...shape, between(0, 200), (xi, rho, speed, decay, time, u) => {
        expectRungeKutta(usv(xi, rho, speed, decay), time, usvStart(u), 6000);
      }),
      { numRuns: 40 },
    );
  });

  test.each([
    ["a huge mean reversion", fongVasicek(0.3, -0.5, 2e4, 0.3, 0.2), { aRe: 1, aIm: 30, wRe: 1, dRe: 5, dIm: 40 }, 1e4],
    ["a high frequency", fongVasicek(0.05, 0.6, 1, 0.1), { aRe: 1, aIm: 4e5, wRe: 1 }, 1e4],
    ["no decay", fongVasicek(0.05, -0.3, 1, 0), { aRe: 1, aIm: 4e5, wRe: 1, dIm: 1e5 }, 1e4],
    ["a high frequency under usv", usv(1, 0.5, 1, 0.1), usvStart(5e5), 1e4],
    ["a huge mean reversion under usv", usv(1, -0.9, 2e4, -0.05), usvStart(30), 1e4],
  ])("stiff steps: %s", (_, terms, start, rate) => {
    const work = expectRungeKutta(terms, 2, start, 120_000);
    // Taylor steps alone would be this many at the least.
    expect(work).toBeLessThan((2 * rate) / STEP_REACH / 4);
  });
});

test("a real solution is followed up to its explosion, and no further", () => {
  // D′ = D² + 1 from 0 is tan t.
  const tangent = (time) => {
    const state = { ...newRiccati(), ...AT_REST, cRe: 1 };
    return advanceRiccati({ ...NO_TERMS, g: 1, scale: 1 }, 0, time, state, false) && [state.dRe, state.integralRe];
  };
  expect(tangent(1.5)).toEqual([expect.closeTo(Math.tan(1.5), 10), expect.closeTo(-Math.log(Math.cos(1.5)), 12)]);
  expect([1.58, 4, 7].map(tangent)).toEqual([false, false, false]);
});

test("a solve that runs out of steps is refused", () => {
  const state = { ...newRiccati(), ...AT_REST, cRe: -1, steps: 3 };
  expect(() => advanceRiccati({ ...NO_TERMS, g: 1, speed: 20, scale: 1 }, 0, 5, state, false)).toThrow(
    "too many steps",
  );
});
