import { incompleteGamma, logGamma, noncentralChiSquare, normalCdf, normalInverse } from "@x/special-fns";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import tables from "./reference/special.json";

const relative = (got, wanted) => (wanted === 0 ? Math.abs(got) : Math.abs(got / wanted - 1));

describe("tables computed in higher precision", () => {
  test.each(tables.normalCdf.rows)("normalCdf(%d)", (x, value) => {
    expect(relative(normalCdf(x), value)).toBeLessThan(2e-15);
  });
  test.each(tables.normalInverse.rows)("normalInverse(%d)", (p, value) => {
    expect(relative(normalInverse(p), value)).toBeLessThan(2e-15);
  });
  test.each(tables.logGamma.rows.filter(([z]) => z[1] === 0))("logGamma(%j)", ([x], [value]) => {
    expect(relative(logGamma(x), value)).toBeLessThan(1e-14);
  });
  test.each(tables.incompleteGamma.rows)("incompleteGamma(%d, %d)", (a, x, lower, upper) => {
    const tails = incompleteGamma(a, x);
    expect(relative(tails.lower, lower)).toBeLessThan(1e-13);
    expect(relative(tails.upper, upper)).toBeLessThan(1e-13);
  });
  test.each(tables.noncentralChiSquare.rows)("noncentralChiSquare(%d, %d, %d)", (x, k, lambda, lower, upper) => {
    const tails = noncentralChiSquare(x, k, lambda);
    expect(relative(tails.lower, lower)).toBeLessThan(1e-12);
    expect(relative(tails.upper, upper)).toBeLessThan(1e-12);
  });
});

test("normalInverse undoes normalCdf", () => {
  fc.assert(
    fc.property(fc.double({ min: -30, max: 2, noNaN: true }), (x) => Math.abs(normalInverse(normalCdf(x)) - x) < 2e-14),
  );
});

test("the asymptotic forms join the sums where they take over", () => {
  for (const z of [-4, -1, 0, 0.5, 3]) {
    const x = 5e5 + z * Math.sqrt(2e6);
    expect(noncentralChiSquare(x, 1e-9, 5e5).lower).toBeCloseTo(noncentralChiSquare(x, 0, 5e5).lower, 11);
    const y = 1e9 + z * Math.sqrt(1e9);
    expect(incompleteGamma(1e9 + 1e-6, y).lower).toBeCloseTo(incompleteGamma(1e9, y).lower, 10);
  }
});

test("zero degrees of freedom put a mass at 0", () => {
  expect(noncentralChiSquare(0, 0, 3).lower).toBe(Math.exp(-1.5));
  expect(relative(noncentralChiSquare(1e-30, 0, 3).lower, Math.exp(-1.5))).toBeLessThan(1e-12);
});

test("arguments outside the domain are refused", () => {
  expect(() => normalInverse(1.5)).toThrow("p must lie in [0, 1], got 1.5");
  expect(() => logGamma(0)).toThrow(RangeError);
  expect(() => noncentralChiSquare(1, -1, 1)).toThrow(RangeError);
});
