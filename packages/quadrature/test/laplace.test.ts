import { expect, test } from "vitest";
import { invertLaplace } from "../src/laplace.js";

/** The transform (1 + s)^(−shape) of the gamma density. */
const gamma = (shape) => (re, im, out) => {
  const size = Math.hypot(1 + re, im) ** -shape;
  const angle = -shape * Math.atan2(im, 1 + re);
  out.re = size * Math.cos(angle);
  out.im = size * Math.sin(angle);
};

test.each([0.01, 1, 7])("recovers the exponential density at %d", (t) => {
  expect(invertLaplace(gamma(1), t).value).toBeCloseTo(Math.exp(-t), 8);
});

test("a narrow peak needs more terms, and the error says so", () => {
  const shape = 2500;
  let logDensity = (shape - 1) * Math.log(shape) - shape;
  for (let k = 2; k < shape; k++) logDensity -= Math.log(k);
  expect(invertLaplace(gamma(shape), shape, 20).error).toBeGreaterThan(1e-5);
  expect(invertLaplace(gamma(shape), shape, 170).value).toBeCloseTo(Math.exp(logDensity), 10);
});

test("refuses a time that is not positive", () => {
  expect(() => invertLaplace(gamma(1), 0)).toThrow("t must be positive, got 0");
});
