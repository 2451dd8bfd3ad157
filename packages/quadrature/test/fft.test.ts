import { fft, fractionalFft, inverseFft } from "@x/quadrature";
import fc from "fast-check";
import { expect, test } from "vitest";

const unit = fc.double({ min: -1, max: 1, noNaN: true });
const sequences = fc.array(fc.tuple(unit, unit), { minLength: 1, maxLength: 70, size: "max" }).map((pairs) => ({
  re: Float64Array.from(pairs, ([re]) => re),
  im: Float64Array.from(pairs, ([, im]) => im),
}));

function directSum(x, fraction, count) {
  const sum = { re: new Float64Array(count), im: new Float64Array(count) };
  for (let m = 0; m < count; m++)
    x.re.forEach((re, j) => {
      const angle = -2 * Math.PI * ((fraction * j * m) % 1);
      sum.re[m] += re * Math.cos(angle) - x.im[j] * Math.sin(angle);
      sum.im[m] += re * Math.sin(angle) + x.im[j] * Math.cos(angle);
    });
  return sum;
}

const distance = (x, y) => Math.max(...y.re.map((re, j) => Math.hypot(re - x.re[j], y.im[j] - x.im[j])));

test("the fractional transform is its defining sum, for any two lengths", () => {
  fc.assert(
    fc.property(sequences, unit, fc.integer({ min: 1, max: 90 }), (x, fraction, count) => {
      expect(distance(fractionalFft(x, fraction, count), directSum(x, fraction, count))).toBeLessThan(1e-10);
    }),
  );
});

test("the FFT is its defining sum, and its inverse undoes it", () => {
  fc.assert(
    fc.property(sequences, (x) => {
      expect(distance(fft(x), directSum(x, 1 / x.re.length, x.re.length))).toBeLessThan(1e-11);
      expect(distance(inverseFft(fft(x)), x)).toBeLessThan(1e-12);
    }),
  );
});

test("unequal parts and bad counts are refused", () => {
  const one = Float64Array.of(1);
  expect(() => fft({ re: one, im: new Float64Array(2) })).toThrow("got 1 and 2");
  expect(() => fractionalFft({ re: one, im: one }, 0.1, 0)).toThrow("count must be a whole number");
  expect(() => fractionalFft({ re: one, im: one }, Number.NaN)).toThrow("fraction must be finite");
});
