import { constantRiccati, newConstantRiccati } from "@x/special-fns/internal";
import fc from "fast-check";
import { expect, test } from "vitest";

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);

/** D and its integral, as real and imaginary parts, by the classical Runge–Kutta scheme. */
function rungeKutta(g, time, { kRe, kIm, cRe, cIm, dRe, dIm }, steps = 2000) {
  const slope = ([re, im]) => [
    g * (re * re - im * im) - (kRe * re - kIm * im) + cRe,
    2 * g * re * im - (kRe * im + kIm * re) + cIm,
    re,
    im,
  ];
  const moved = (y, by, h) => y.map((value, i) => value + h * by[i]);
  let y = [dRe, dIm, 0, 0];
  for (let n = 0, h = time / steps; n < steps; n++) {
    const a = slope(y);
    const b = slope(moved(y, a, h / 2));
    const c = slope(moved(y, b, h / 2));
    const d = slope(moved(y, c, h));
    y = y.map((value, i) => value + (h / 6) * (a[i] + 2 * b[i] + 2 * c[i] + d[i]));
  }
  return y;
}

function solve(g, time, given) {
  const state = { ...newConstantRiccati(), ...given };
  return constantRiccati(g, time, state) && [state.dRe, state.dIm, state.integralRe, state.integralIm];
}

test("it is the Runge–Kutta solution for the transform of Heston's log price", () => {
  const sizes = fc.constantFrom(1e-9, 1e-3, 0.3, 1.5);
  fc.assert(
    fc.property(sizes, between(-1, 1), between(0, 3), between(0, 20), between(0, 5), (xi, rho, kappa, u, time) => {
      // z = 1/2 + iu, k = κ − ρξz and c = z (z − 1)/2
      const given = { kRe: kappa - (rho * xi) / 2, kIm: -rho * xi * u, cRe: -(u * u + 0.25) / 2, cIm: 0 };
      const start = { ...given, dRe: -0.3, dIm: 0.2 };
      const wanted = rungeKutta((xi * xi) / 2, time, start);
      const size = 1 + Math.hypot(...wanted);
      expect(solve((xi * xi) / 2, time, start).map((value) => value / size)).toEqual(
        wanted.map((value) => expect.closeTo(value / size, 7)),
      );
    }),
    { numRuns: 60 },
  );
});

test("a double root, and no coefficients at all, have their elementary solutions", () => {
  const real = { kIm: 0, cIm: 0, dIm: 0 };
  // D′ = (D − 1)² from 0 is t/(1 + t), and D′ = D² from −1 is −1/(1 + t).
  const close = (values) => values.map((value) => expect.closeTo(value, 14));
  expect(solve(1, 3, { ...real, kRe: 2, cRe: 1, dRe: 0 })).toEqual(close([0.75, 0, 3 - Math.log(4), 0]));
  expect(solve(1, 3, { ...real, kRe: 0, cRe: 0, dRe: -1 })).toEqual(close([-0.25, 0, -Math.log(4), 0]));
});

test("a real solution that explodes is reported", () => {
  const real = { kRe: 0, kIm: 0, cIm: 0, dIm: 0 };
  expect(solve(1, 0.99, { ...real, cRe: 0, dRe: 1 })[0]).toBeCloseTo(100, 10);
  expect(solve(1, 1.01, { ...real, cRe: 0, dRe: 1 })).toBe(false);
  expect(solve(1, 2, { ...real, cRe: 1, dRe: 0 })).toBe(false);
});
