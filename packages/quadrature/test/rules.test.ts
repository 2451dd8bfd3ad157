import { contourIntegral, gaussHermite, gaussLaguerre, gaussLegendre, integrate } from "@x/quadrature";
import { expect, test } from "vitest";

const apply = ({ nodes, weights }, f) => nodes.reduce((sum, x, i) => sum + weights[i] * f(x), 0);
const product = (n, stride) => (n <= 1 ? 1 : n * product(n - stride, stride));

test.each([1, 2, 3, 8, 31, 64])("rules of order %d are exact to their degree", (order) => {
  const degree = 2 * order - 2;
  expect((apply(gaussLegendre(order), (x) => x ** degree) * (degree + 1)) / 2).toBeCloseTo(1, 12);
  expect(apply(gaussHermite(order), (x) => x ** degree) / product(degree - 1, 2)).toBeCloseTo(1, 12);
  expect(apply(gaussLaguerre(order), (x) => x ** (degree + 1)) / product(degree + 1, 1)).toBeCloseTo(1, 12);
});

test("the largest orders are usable, and larger ones are refused", () => {
  expect(apply(gaussLegendre(2048), Math.cos)).toBeCloseTo(2 * Math.sin(1), 13);
  expect(apply(gaussHermite(300), Math.exp)).toBeCloseTo(Math.exp(0.5), 13);
  expect(apply(gaussLaguerre(160), Math.cos)).toBeCloseTo(0.5, 13);
  expect(() => gaussLaguerre(161)).toThrow("order must be a whole number from 1 to 160, got 161");
});

test("integrate resolves a kink and a singular slope within its error", () => {
  for (const [f, exact] of [
    [(x) => Math.abs(x - 0.3), 0.29],
    [Math.sqrt, 2 / 3],
  ]) {
    const { value, error } = integrate(f, 0, 1);
    expect(error).toBeLessThan(2e-12);
    expect(Math.abs(value - exact)).toBeLessThanOrEqual(error);
  }
});

test.each([0, 0.3, -0.3])("contourIntegral inverts the normal transform at tilt %d", (tilt) => {
  const f = (x, y, out) => {
    const size = Math.exp((x * x - y * y) / 2 - x) / (x * x + y * y);
    const angle = x * y - y;
    out.re = size * (Math.cos(angle) * x + Math.sin(angle) * y);
    out.im = size * (Math.sin(angle) * x - Math.cos(angle) * y);
  };
  const { value, error } = contourIntegral(f, { crossing: 1.6, scale: 1.5, tilt }, { step: 0.4, tolerance: 1e-12 });
  expect(error).toBeLessThan(2e-12);
  expect(Math.abs(value - 0.15865525393145705)).toBeLessThanOrEqual(error);
});
