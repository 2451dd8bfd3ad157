import { simulate } from "@x/montecarlo";
import { normalCdf } from "@x/special-fns";
import { describe, expect, test } from "vitest";

// A call on the geometric average of a Brownian path, whose logarithm is normal.
const STEPS = 80;
const variance = (0.04 * (STEPS + 1) * (2 * STEPS + 1)) / (6 * STEPS ** 2);
const exact = Math.exp(variance / 2) * normalCdf(Math.sqrt(variance)) - 0.5;
const asian = {
  drivers: [STEPS],
  controlMeans: [Math.exp(variance / 2)],
  sample(block) {
    const [z, path, average, payoff] = [block.row(), block.row(), block.row(), block.row()];
    for (let step = 0; step < STEPS; step++) {
      block.normals(z);
      block.addScaled(path, 0.2 / Math.sqrt(STEPS), z);
      block.addScaled(average, 1 / STEPS, path);
    }
    block.exp(average, 0, 1, average);
    block.positivePart(payoff, -1, 1, average);
    return [payoff, average];
  },
};

describe.each([
  ["plain", { antithetic: false, controlVariates: false }],
  ["antithetic", { controlVariates: false }],
  ["controlled", {}],
  ["Sobol", { sequence: "sobol", controlVariates: false }],
])("%s", (_, settings) => {
  test("the standard error is the true scatter", () => {
    const scores = Array.from({ length: 150 }, (_, seed) => {
      const { mean, standardError } = simulate(asian, { ...settings, paths: 5000, seed });
      return (mean - exact) / standardError;
    });
    expect(Math.abs(scores.reduce((sum, z) => sum + z) / 150)).toBeLessThan(0.3);
    const spread = Math.sqrt(scores.reduce((sum, z) => sum + z * z, 0) / 150);
    expect(spread).toBeGreaterThan(0.8);
    expect(spread).toBeLessThan(1.25);
  });

  test("a seed fixes every bit, in whatever order the batches run", () => {
    const backwards = (batches, run) => batches.toReversed().map(run).toReversed();
    const run = (more) => simulate(asian, { ...settings, paths: 30000, seed: 3, ...more });
    expect(run({ executor: backwards })).toEqual(run({}));
    expect(run({ seed: 4 }).mean).not.toBe(run({}).mean);
  });
});

test("twins, controls and Sobol points each cut the error", () => {
  const error = (settings) => simulate(asian, { paths: 65536, ...settings }).standardError;
  const plain = error({ antithetic: false, controlVariates: false });
  expect(error({ controlVariates: false })).toBeLessThan(0.8 * plain);
  expect(error({})).toBeLessThan(0.4 * plain);
  expect(error({ sequence: "sobol", controlVariates: false })).toBeLessThan(0.05 * plain);
});

test("a tolerance stops the run, or says that the paths ran out", () => {
  const reached = simulate(asian, { tolerance: 5e-5 });
  expect(reached.standardError).toBeLessThan(5e-5);
  expect(reached.standardError).toBeGreaterThan(3e-5);
  expect(reached.warnings).toEqual([]);
  expect(simulate(asian, { tolerance: 1e-9, paths: 40000 })).toMatchObject({
    paths: 40000,
    warnings: [expect.stringContaining("still above the tolerance")],
  });
});

test("a payoff that is almost never seen is flagged", () => {
  const rare = {
    drivers: [1],
    sample(block) {
      const z = block.row();
      block.normals(z);
      block.positivePart(z, -5, 1, z);
      return [z];
    },
  };
  expect(simulate(rare).warnings).toEqual([expect.stringContaining("unreliable")]);
});
