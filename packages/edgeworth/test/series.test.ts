import { cumulantsFromMoments, edgeworth, momentsFromCumulants, truncate } from "@x/edgeworth";
import { normalCdf, normalPdf } from "@x/special-fns";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import table from "./reference/edgeworth.json";

describe.each(table.laws)("$name", ({ cumulants, values }) => {
  const series = edgeworth(cumulants);
  const near = (got, wanted) => expect(Math.abs(got - wanted)).toBeLessThan(table.tolerance);

  test.each(values.filter((row) => row.order))("order $order at $point", ({ point, order, density, distribution }) => {
    near(series.pdf(point, order), density);
    near(series.cdf(point, order), distribution);
    near(series.tail(point, order), 1 - distribution);
  });

  test.each(values.filter((row) => row.criticalOrder))("the critical order at $point", (row) => {
    const { value, order, error } = series.estimate("cdf", row.point);
    expect(order).toBe(row.criticalOrder);
    near(value, row.distribution);
    near(error, row.errorEstimate);
  });
});

const between = (min, max) => fc.double({ min, max, noNaN: true });
const laws = fc.array(between(-0.3, 0.3), { maxLength: 7 }).map((higher) => [0, 1, ...higher]);

test("with no higher cumulant every order is the normal law", () => {
  const series = edgeworth([1, 4, ...Array(200).fill(0)]);
  for (const order of [2, 3, 9, 202]) {
    expect(series.cdf(2, order)).toBe(normalCdf(0.5));
    expect(series.pdf(2, order)).toBe(normalPdf(0.5) / 2);
  }
});

test("the density is minus the slope of the tail", () => {
  fc.assert(
    fc.property(laws, between(-4, 4), (cumulants, x) => {
      const tail = (at) => edgeworth(cumulants).tail(at, cumulants.length);
      expect((tail(x - 1e-5) - tail(x + 1e-5)) / 2e-5).toBeCloseTo(edgeworth(cumulants).pdf(x, cumulants.length), 7);
    }),
  );
});

test("the density has mass 1 and the cumulants it was built from", () => {
  const cumulants = [0, 1, 0.3, -0.2, 0.1, 0.25];
  const series = edgeworth(cumulants);
  const grid = Array.from({ length: 281 }, (_, j) => (j - 140) / 10);
  const [mass, ...moments] = [0, 1, 2, 3, 4, 5, 6].map((r) =>
    grid.reduce((sum, x) => sum + (x ** r * series.pdf(x, 6)) / 10, 0),
  );
  expect(mass).toBeCloseTo(1, 12);
  expect(cumulantsFromMoments(moments)).toEqual(cumulants.map((value) => expect.closeTo(value, 10)));
});

test("shifting, scaling and mirroring the law moves the series with it", () => {
  fc.assert(
    fc.property(laws, between(-4, 4), between(0.01, 50), between(-5, 5), (cumulants, x, scale, shift) => {
      const moved = cumulants.map((value, i) => (i === 0 ? shift : value * (-scale) ** (i + 1)));
      const order = cumulants.length;
      expect(edgeworth(moved).tail(shift - scale * x, order)).toBeCloseTo(edgeworth(cumulants).cdf(x, order), 10);
    }),
  );
});

test("moments and cumulants convert both ways", () => {
  expect(momentsFromCumulants([1, 1, 2, 6, 24, 120])).toEqual([1, 1, 2, 9, 44, 265]);
  fc.assert(
    fc.property(laws, (cumulants) => {
      const back = cumulantsFromMoments(momentsFromCumulants(cumulants));
      expect(back).toEqual(cumulants.map((value) => expect.closeTo(value, 10)));
    }),
  );
});

test("a series that diverges says so, and one that converges does not", () => {
  const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
  const chiSquare = (degrees) => Array.from({ length: 22 }, (_, i) => 2 ** i * factorial(i) * degrees);
  const lognormal = Array.from({ length: 12 }, (_, i) => 0.5 ** (2 * i) * (i + 1) ** (i - 1));
  expect(edgeworth(chiSquare(100)).estimate("cdf", 110).diverges).toBe(false);
  expect(edgeworth(lognormal).estimate("cdf", 1.2).diverges).toBe(true);
  expect(truncate([0.5, 1e-2, 1e-4, 1e-4, 1e-2, 1])).toMatchObject({ order: 3, error: 2e-4, diverges: true });
  expect(truncate([0.5, 1e-2, 1e-4, 1e-4, 1e-2, 1], 3).diverges).toBe(false);
  expect(truncate([0.5, 1e-2, 1e-4, 1e-4, 1e-2, 1], 7).diverges).toBe(true);
});

test("far in the tails every correction is 0", () => {
  const series = edgeworth([0, 1, ...Array(20).fill(0.1)]);
  expect([series.cdf(1e200, 22), series.pdf(-1e200, 22), series.cdf(Number.NEGATIVE_INFINITY)]).toEqual([1, 0, 0]);
});

test("bad input is refused by name", () => {
  expect(() => edgeworth([0, 0])).toThrow("cumulants[1] is the variance and must be positive, got 0");
  expect(() => edgeworth([0, 1, Number.NaN])).toThrow("cumulants[2] must be a finite number");
  expect(() => edgeworth([0])).toThrow("at least 2 numbers");
  expect(() => edgeworth([0, 1, 0.1]).cdf(0, 4)).toThrow("order must be a whole number from 2 to");
  expect(() => edgeworth([0, 1]).cdf(Number.NaN)).toThrow("x must");
  expect(() => edgeworth([0, 1, 1e200, 0, 0]).cdf(1, 5)).toThrow("overflows at order 5");
});

test("a short series, summed in doubles, is the start of the long one", () => {
  const cumulants = [10, 20, 80, 480, 3840, 38400, 460800, 6451200, 103219200];
  for (const x of [-5, 2, 10, 17, 30])
    for (const quantity of ["pdf", "tail"]) {
      const long = edgeworth(cumulants).terms(quantity, x);
      const short = edgeworth(cumulants.slice(0, 8)).terms(quantity, x);
      expect(short).toHaveLength(7);
      for (const [n, term] of short.entries()) expect(term).toBeCloseTo(long[n], 14);
    }
});
