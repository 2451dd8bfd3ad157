import {
  besselI,
  besselJ,
  besselK,
  besselY,
  hermiteH,
  hermiteHe,
  hermitePolynomials,
  kummerM,
  logBesselI,
  logBesselK,
  logKummerM,
  logTricomiU,
  tricomiU,
} from "@x/special-fns";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import scattered from "./reference/scattered.json";
import tables from "./reference/special.json";

const FUNCTIONS = { besselJ, besselY, besselI, besselK, kummerM, tricomiU };
const argument = (x) => (typeof x === "number" ? x : { re: x[0], im: x[1] });

function relativeError(name, row) {
  const [re, im] = row.at(-1);
  const got = FUNCTIONS[name](...row.slice(0, -1).map(argument));
  return Math.hypot(got.re - re, got.im - im) / Math.hypot(re, im);
}

describe.each(Object.keys(FUNCTIONS))("%s", (name) => {
  test.each(tables[name].rows.map((row) => [row]))("%j", (row) => {
    expect(relativeError(name, row)).toBeLessThan(2e-13);
  });
  test("at scattered points of the whole plane", () => {
    const worst = Math.max(...scattered[name].map((row) => relativeError(name, row)));
    expect(worst).toBeLessThan(name === "tricomiU" ? 1e-10 : 1e-12);
  });
});

test("the Wronskian of I and K is 1/z, also where they leave the range of doubles", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(between(0, 300), between(-3, 3.3), between(-1.4, 1.4), (order, decades, angle) => {
      const z = { re: 10 ** decades * Math.cos(angle), im: 10 ** decades * Math.sin(angle) };
      const product = (m, n) => logBesselI(m, z).add(logBesselK(n, z)).exp();
      const wronskian = product(order, order + 1).add(product(order + 1, order));
      expect(wronskian.mul(z).sub(1).abs()).toBeLessThan(1e-10);
    }),
  );
});

test("elementary cases", () => {
  expect([besselJ(0, 0).re, besselI(2, 0).re, kummerM(3, 2, 0).re, kummerM(-1, 2, 2).abs()]).toEqual([1, 0, 1, 0]);
  expect(besselJ(0, 1e7).re).toBeCloseTo(-8.683734864191918e-5, 11);
  expect(besselK(0.5, 2).re).toBeCloseTo(Math.sqrt(Math.PI / 4) * Math.exp(-2), 15);
  expect(logKummerM(1, 1, 5000).re).toBeCloseTo(5000, 10);
  expect(logTricomiU(400, 401, 10).re).toBeCloseTo(-400 * Math.LN10, 10);
});

test("arguments outside the domain are refused", () => {
  expect(() => kummerM(1, -2, 1)).toThrow("b must not be 0 or a negative whole number, got -2");
  expect(() => tricomiU(1, 1, 0)).toThrow("z must be at least 1e-100 in size");
  expect(() => besselY(Number.NaN, 1)).toThrow("order must be finite");
  expect(() => besselI(1, { re: 1, im: Number.NaN })).toThrow("z must be finite");
  expect(() => kummerM(1e6, 1, 1e6)).toThrow("out of range");
  expect(() => hermiteHe(1.5, 0)).toThrow("degree must be a whole number");
});

test("Hermite polynomials", () => {
  expect([...hermitePolynomials(5, 2)]).toEqual([1, 2, 3, 2, -5, -18]);
  expect(hermiteH(4, 1.5)).toBeCloseTo(16 * 1.5 ** 4 - 48 * 1.5 ** 2 + 12, 12);
});
