import { complexLog1p, complexLogGamma } from "@x/special-fns";
import fc from "fast-check";
import { expect, test } from "vitest";
import tables from "./reference/special.json";

const at = (f, re, im) => {
  const out = { re: 0, im: 0 };
  f(re, im, out);
  return out;
};

test.each(tables.logGamma.rows)("complexLogGamma(%j)", (z, [re, im]) => {
  const got = at(complexLogGamma, ...z);
  expect(Math.hypot(got.re - re, got.im - im) / Math.hypot(re, im)).toBeLessThan(1e-14);
});

test("ln Γ(z + 1) = ln Γ(z) + ln z, with no jump of 2π", () => {
  const part = fc.double({ min: -30, max: 30, noNaN: true });
  fc.assert(
    fc.property(part, part, (re, im) => {
      fc.pre(Math.abs(im) > 1e-3);
      const [here, next] = [at(complexLogGamma, re, im), at(complexLogGamma, re + 1, im)];
      expect(next.re - here.re).toBeCloseTo(Math.log(Math.hypot(re, im)), 10);
      expect(next.im - here.im).toBeCloseTo(Math.atan2(im, re), 10);
    }),
  );
});

test("complexLog1p keeps its digits near 0 and near −1", () => {
  expect(at(complexLog1p, 1e-20, 2e-20)).toEqual({ re: 1e-20, im: 2e-20 });
  expect(at(complexLog1p, -1, 1e-200).re).toBeCloseTo(Math.log(1e-200), 12);
  expect(at(complexLog1p, 0, 1).im).toBe(Math.PI / 4);
});
