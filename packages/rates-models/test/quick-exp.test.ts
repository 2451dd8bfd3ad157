import { expect, test } from "vitest";
import { quickExp } from "../src/math/exponential-sum.js";

test("the series is the exponential to rounding, on both sides of its range", () => {
  for (let x = -0.2; x < 0.2; x += 0.000_37) expect(Math.abs(quickExp(x) / Math.exp(x) - 1)).toBeLessThan(3e-16);
});
