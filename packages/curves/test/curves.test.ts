import { buildCurve, forwardRate, parseTerm, parYield, zeroRate } from "@x/curves";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const TIMES = [1 / 12, 0.125, 0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30];
const between = (min, max) => fc.double({ min, max, noNaN: true });
const walks = fc
  .tuple(between(-0.01, 0.15), fc.array(between(-0.003, 0.003), { minLength: 12, maxLength: 12 }))
  .map(([level, steps]) => steps.map((_, i) => steps.slice(0, i).reduce((a, b, k) => a + (k > 8 ? b / 6 : b), level)));

function bondValue(curve, maturity, coupon, frequency) {
  let value = curve.discount(maturity);
  for (let t = maturity; t > 1e-9; t -= 1 / frequency) value += coupon * Math.min(t, 1 / frequency) * curve.discount(t);
  return value;
}

describe.each(["log-linear", "cubic-spline", "monotone-convex"])("%s", (interpolation) => {
  test("a par curve values every par bond at 1", () => {
    fc.assert(
      fc.property(walks, fc.constantFrom(1, 2, 4), (yields, frequency) => {
        const curve = buildCurve({ type: "par", times: TIMES, yields, frequency, interpolation });
        TIMES.forEach((t, i) => {
          expect(Math.abs(bondValue(curve, t, yields[i], frequency) - 1)).toBeLessThan(1e-11);
          expect(parYield(curve, t, frequency)).toBeCloseTo(yields[i], 10);
        });
      }),
      { numRuns: 300 },
    );
  });

  test("a zero curve passes through its pillars, with no jump, and ends level", () => {
    fc.assert(
      fc.property(walks, (rates) => {
        const curve = buildCurve({ type: "zero", times: TIMES, rates, interpolation });
        expect(curve.discount(0)).toBe(1);
        TIMES.forEach((t, i) => {
          for (const near of [t - 1e-11, t, t + 1e-11]) expect(zeroRate(curve, near)).toBeCloseTo(rates[i], 10);
        });
        expect(forwardRate(curve, 31, 32)).toBeCloseTo(forwardRate(curve, 60, 90), 12);
      }),
    );
  });

  test("one pillar makes a flat curve", () => {
    const curve = buildCurve({ type: "discount", times: [0, 2], factors: [1, Math.exp(0.01)], interpolation });
    for (const t of [0, 0.3, 2, 50]) expect(zeroRate(curve, t)).toBeCloseTo(-0.005, 9);
  });
});

test("monotone-convex forwards are continuous and stay positive where a spline's do not", () => {
  const spec = { type: "zero", times: [1, 2, 3, 4, 5], rates: [0.08, 0.0405, 0.05, 0.038, 0.045] };
  const forwards = (interpolation) => {
    const curve = buildCurve({ ...spec, interpolation });
    return Array.from({ length: 6000 }, (_, i) => forwardRate(curve, i / 1000));
  };
  const convex = forwards("monotone-convex");
  expect(Math.min(...forwards("cubic-spline"))).toBeLessThan(0);
  expect(Math.min(...convex)).toBeGreaterThan(-1e-9);
  expect(Math.max(...convex.slice(1).map((rate, i) => Math.abs(rate - convex[i])))).toBeLessThan(1e-3);
});

test("Svensson's formula gives the Federal Reserve's yields of 2024-02-23", () => {
  const curve = buildCurve({
    type: "svensson",
    beta0: 0.02096749817,
    beta1: 0.033767926172,
    beta2: -0.000005803901,
    beta3: 0.071658889952,
    tau1: 1.9007357551,
    tau2: 15.2293590395,
  });
  expect(zeroRate(curve, 1)).toBeCloseTo(0.04947635, 8);
  expect(zeroRate(curve, 30)).toBeCloseTo(0.04441569, 8);
  expect(parYield(curve, 10)).toBeCloseTo(0.04321682, 8);
});

test.each([
  [{ type: "flat", rate: Number.NaN }, "rate must be a finite number"],
  [{ type: "zero", times: [], rates: [] }, "times must be a rising list"],
  [{ type: "zero", times: [2, 1], rates: [0, 0] }, "times[1] must come after"],
  [{ type: "zero", times: [1, 2], rates: [0] }, "rates must hold one value for each of the 2 times"],
  [{ type: "zero", times: [1], rates: [0], interpolation: "linear" }, "interpolation must be one of"],
  [{ type: "discount", times: [1], factors: [0] }, "factors[0] must be positive"],
  [{ type: "par", times: [10, 30], yields: [0.01, 0.5] }, "yields[1] leaves no positive discount factor"],
  [{ type: "par", times: [1], yields: [-3] }, "yields[0] leaves no positive discount factor"],
  [{ type: "nelson" }, "type must be flat"],
])("refuses %j", (spec, message) => expect(() => buildCurve(spec)).toThrow(message));

test("terms", () => {
  const terms = ["5y", "6m", "2w", "10d", "1Y3M", "1.5 Month", "30 Yr"];
  expect(terms.map(parseTerm)).toEqual([5, 0.5, 14 / 365, 10 / 365, 1.25, 0.125, 30]);
  for (const text of ["", "5", "y", "5x", "3m1y", "-1y"]) expect(parseTerm(text)).toBeUndefined();
});
