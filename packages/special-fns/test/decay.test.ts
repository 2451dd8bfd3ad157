import { decayConvolution, decayIntegral } from "@x/special-fns";
import { expect, test } from "vitest";

test("decayIntegral passes smoothly through zero decay", () => {
  expect(decayIntegral(0, 5)).toBe(5);
  expect(decayIntegral(5e-324, 0.3)).toBe(0.3);
  expect(decayIntegral(1e-10, 5)).toBeCloseTo(5 - 12.5e-10, 15);
});

test.each([0, 1e-9, 0.02, 0.3, 4, -0.2])("decayConvolution integrates the square of decayIntegral at decay %d", (a) => {
  const steps = 20000;
  let simpson = 0;
  for (let i = 0; i <= steps; i++)
    simpson += (i % steps ? 2 + 2 * (i % 2) : 1) * decayIntegral(a, (3 * i) / steps) ** 2;
  expect((2 * decayConvolution([0, 0, a, 2 * a], 3)) / (simpson / steps)).toBeCloseTo(1, 12);
});
