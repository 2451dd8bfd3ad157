import { wide, wideExp, wideLog1p, wideMultiplyAdd, wideProduct, wideQuotient, wideSum } from "@x/special-fns";
import fc from "fast-check";
import { expect, test } from "vitest";

const gap = (x, y) => Math.abs((x.high - y.high + (x.low - y.low)) / y.high);

test("e and 1/3 have 31 digits", () => {
  expect(gap(wideExp(wide(1)), { high: Math.E, low: 1.4456468917292502e-16 })).toBeLessThan(1e-31);
  expect(Math.abs(wideMultiplyAdd(wideQuotient(wide(1), wide(3)), wide(3), wide(-1)).high)).toBeLessThan(1e-31);
});

test("exp turns sums into products, and log1p undoes it", () => {
  const numbers = fc.double({ min: -2, max: 20, noNaN: true }).map(wide);
  fc.assert(
    fc.property(numbers, numbers, (x, y) => {
      expect(gap(wideExp(wideSum(x, y)), wideProduct(wideExp(x), wideExp(y)))).toBeLessThan(2e-30);
      expect(gap(wideExp(wideLog1p(wideSum(wideExp(x), wide(-1)))), wideExp(x))).toBeLessThan(2e-30);
    }),
  );
  expect(gap(wideLog1p(wide(1e-20)), { high: 1e-20, low: -5e-41 })).toBeLessThan(1e-31);
});
