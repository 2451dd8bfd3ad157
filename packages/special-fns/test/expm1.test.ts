import { expect, test } from "vitest";
import { expm1 } from "../src/expm1.js";

test("expm1 is the engine's own to rounding", () => {
  const points = [1e-300, 1e-9, 0.7, 0.7000001, 30, ...Array.from({ length: 500 }, (_, i) => (i + 1) / 401)];
  for (const x of points.flatMap((point) => [point, -point]))
    expect(Math.abs(expm1(x) / Math.expm1(x) - 1)).toBeLessThan(3 * Number.EPSILON);
  expect([expm1(0), expm1(Number.NaN), expm1(Number.NEGATIVE_INFINITY)]).toEqual([0, Number.NaN, -1]);
});
