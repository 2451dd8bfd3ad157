import { expect, test } from "vitest";
import { evolveTridiagonal, refineToLimit, richardson } from "../src/index.js";

test("extrapolation removes a series in the step", () => {
  const limit = richardson(1);
  expect([1, 2, 3].map((n) => limit(n, 5 + 2 / n - 3 / n ** 2))[2]).toBeCloseTo(5, 13);
  const pi = refineToLimit((n) => n * Math.sin(Math.PI / n), 1e-10);
  expect(pi.converged).toBe(true);
  expect(Math.abs(pi.value - Math.PI)).toBeLessThan(1e-10);
});

test("a scheme that does not settle says so", () => {
  expect(refineToLimit((n) => Math.sin(n), 1e-6).converged).toBe(false);
});

test("an eigenvector of a complex diffusion decays at its eigenvalue", () => {
  const rows = 40;
  const band = (re: number, im: number) => Float64Array.from({ length: 2 * rows }, (_, i) => (i % 2 ? im : re));
  const mode = (i: number) => Math.sin((Math.PI * (i + 1)) / (rows + 1));
  const values = Float64Array.from({ length: 2 * rows }, (_, i) => (i % 2 ? 0 : mode(i / 2)));
  evolveTridiagonal({ lower: band(100, 20), diagonal: band(-200, -39), upper: band(100, 20) }, values, 1.5, 8);
  const cosine = Math.cos(Math.PI / (rows + 1));
  const [size, angle] = [Math.exp(1.5 * 200 * (cosine - 1)), 1.5 * (40 * cosine - 39)];
  for (let i = 0; i < rows; i++) {
    expect(values[2 * i]).toBeCloseTo(size * Math.cos(angle) * mode(i), 10);
    expect(values[2 * i + 1]).toBeCloseTo(size * Math.sin(angle) * mode(i), 10);
  }
});
