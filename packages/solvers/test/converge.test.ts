import { converge, geometricTailBound } from "@x/solvers/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
const counting = (count) => Array.from({ length: count }, (_, i) => i + 1);

/** Runs a scheme whose results are listed, and says how many of them it asked for. */
function run(results, scheme) {
  let asked = 0;
  const found = converge({ levels: counting(results.length), evaluate: () => [results[asked++]].flat(), ...scheme });
  return { ...found, asked };
}

describe("geometricTailBound", () => {
  test("covers the rest of any geometric series with a ratio of up to 2/3", () => {
    fc.assert(
      fc.property(between(0.001, 2 / 3), between(0, 0.5), (ratio, least) => {
        expect(geometricTailBound(ratio, 1, least)).toBeGreaterThanOrEqual(ratio ** 2 / (1 - ratio) - 1e-15);
      }),
    );
  });

  test.each([
    ["one whole change after a fast fall", [1, 100], 1],
    ["the ratio seen, made worse by half", [1, 6, 0], 1 / 3],
    ["two changes after a rise", [3, 1], 6],
    ["two changes after the first", [3, 0], 6],
    ["nothing after no change", [0, 0], 0],
  ])("is %s", (_, given, wanted) => expect(geometricTailBound(...given)).toBeCloseTo(wanted, 14));
});

describe("converge", () => {
  test("its error covers the distance to the limit of a series in the step", () => {
    const coefficients = fc.array(between(-3, 3), { minLength: 1, maxLength: 9 });
    fc.assert(
      fc.property(coefficients, fc.constantFrom(1, 2), between(-10, -4), (terms, order, digits) => {
        const evaluate = (level) => [terms.reduce((sum, term, k) => sum + term / (2 * level) ** (order * (k + 1)), 1)];
        const levels = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];
        const { values, error, converged } = converge({ levels, order, tolerance: 10 ** digits, evaluate });
        expect(converged).toBe(error <= 10 ** digits);
        expect(Math.abs(values[0] - 1)).toBeLessThanOrEqual(error + 1e-12);
      }),
    );
  });

  test("stops at the first level within the tolerance, and not before the third", () => {
    const halving = counting(40).map((n) => 2 ** -n);
    const found = run(halving, { tolerance: 1e-3 });
    expect(found).toMatchObject({ converged: true, asked: 11, values: [2 ** -11] });
    expect(run([1, 1, 1, 1], { tolerance: 1 }).asked).toBe(3);
    expect(run([1, 1, 1, 1], { tolerance: 1, fewestLevels: 2 }).asked).toBe(2);
  });

  test("does not trust two levels that agree by luck", () => {
    const lucky = [0, 1, 1, 1.3, 1.31, 1.3101, 1.310101, 1.31010101];
    const found = run(lucky, { tolerance: 1e-3 });
    expect(Math.abs(found.values[0] - 1.31010101)).toBeLessThanOrEqual(found.error);
    expect(run([0, 1, 1], { tolerance: 1e-3, fastestRatio: 0.25 }).error).toBeGreaterThanOrEqual(0.25);
  });

  test("a scheme that runs out of levels or of budget says so", () => {
    expect(run([0, 1, 1.1], { tolerance: 1e-6 })).toMatchObject({ converged: false, error: expect.closeTo(0.2, 12) });
    const spent = run([0, 1, 1.1, 1.11, 1.111], { tolerance: 1e-6, isSpent: (level) => level >= 4 });
    expect(spent).toMatchObject({ converged: false, asked: 4 });
    expect(run([5], { tolerance: 1 })).toMatchObject({ values: [5], converged: false, error: Infinity });
  });

  test("the worst of several results decides, unless a distance is given", () => {
    const pairs = counting(30).map((n) => [1, 10 ** -n]);
    expect(run(pairs, { tolerance: 1e-6 }).asked).toBe(7);
    expect(run(pairs, { tolerance: 1e-6, distance: (next, last) => Math.abs(next[0] - last[0]) }).asked).toBe(3);
  });

  test("a known error is a floor", () => {
    expect(run([1, 1, 1, 1], { tolerance: 1e-6, leastError: () => 1e-3 })).toMatchObject({ error: 1e-3, asked: 4 });
  });

  test("keepsBest returns the level before rounding took over", () => {
    const noisy = [0, 1, 1.01, 1.0101, 1.0111, 1.0011];
    expect(run(noisy, { tolerance: 0, keepsBest: true }).values).toEqual([1.0101]);
    expect(run(noisy, { tolerance: 0 }).values).toEqual([1.0011]);
  });

  test("a result that is not a number ends the run unconverged", () => {
    expect(run([1, 2, NaN, 3, 3, 3], { tolerance: 1 })).toMatchObject({ converged: false, asked: 3, error: NaN });
  });
});
