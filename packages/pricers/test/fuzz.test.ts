import { LIMITS, listModels, methodsFor, PricingError, price, withValue } from "@x/pricers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const RUNS = Number(process.env.FUZZ_RUNS ?? 60);
const presets = listModels().map(({ type, presets: list }) => [type, list.map(({ request }) => request)]);

function* leaves(node, path) {
  if (path) yield [path, node];
  if (typeof node !== "object") return;
  for (const [key, inner] of Object.entries(node))
    yield* leaves(inner, Array.isArray(node) ? `${path}[${key}]` : path ? `${path}.${key}` : key);
}

function* numbersIn(value) {
  if (typeof value === "number") yield value;
  else if (typeof value === "object") for (const inner of Object.values(value)) yield* numbersIn(inner);
}

/** A result of finite numbers, or a refusal in one line. */
function expectOutcome(request) {
  try {
    const result = price(request);
    expect([...numbersIn(result)].filter((value) => !Number.isFinite(value))).toEqual([]);
    expect(result.error).toBeGreaterThanOrEqual(0);
  } catch (error) {
    if (!(error instanceof PricingError)) throw error;
    expect(error.message).toMatch(/^[^\n]{10,600}$/);
  }
}

test("anything at all is refused in one line", () =>
  fc.assert(fc.property(fc.anything({ withBigInt: true, withNullPrototype: true }), expectOutcome), { numRuns: 500 }));

describe.each(presets)("%s", (_, requests) => {
  const [first] = requests;

  test("a field of any other shape gives a result or a refusal", () => {
    const odd = fc.oneof(
      fc.anything({ maxDepth: 1, values: [fc.string(), fc.boolean(), fc.constant(null), fc.constant(undefined)] }),
      fc.constantFrom("atm", "5y", "2030-01-01", Number.NaN, Number.POSITIVE_INFINITY),
    );
    const field = fc.constantFrom(
      ...[...leaves(first, "")].map(([path]) => path),
      "method",
      "greeks",
      "valuationDate",
      "id",
    );
    fc.assert(
      fc.property(
        field,
        odd.filter((value) => value !== true),
        (path, value) => expectOutcome(withValue(first, path, value)),
      ),
      { numRuns: 200 },
    );
  });

  test("extreme numbers give a result or a refusal, by every method", () => {
    const extreme = fc.constantFrom(0, 5e-324, 1e-300, 1e-30, 1e-9, -1e-9, 1, -1, 7, -7, 300, 1e6, 1e30, 1e300, -1e300);
    const cases = fc.constantFrom(...requests).chain((request) => {
      const paths = [...leaves(request, "")].filter(
        ([path, value]) => typeof value === "number" && !path.startsWith("method"),
      );
      const changes = fc.array(fc.tuple(fc.constantFrom(...paths.map(([path]) => path)), extreme), {
        minLength: 1,
        maxLength: 2,
      });
      return fc.tuple(changes, fc.constantFrom(...methodsFor(request))).map(([list, type]) => {
        const method = type === "monte-carlo" ? { type, paths: 512 } : { type, tolerance: 1e-5 };
        return list.reduce((changed, [path, value]) => withValue(changed, path, value), { ...request, method });
      });
    });
    fc.assert(fc.property(cases, expectOutcome), { numRuns: RUNS, endOnFailure: true });
  });
});

describe("past a limit", () => {
  const factor = { volatility: 0.01, decay: 0.1 };
  const request = {
    curve: { type: "flat", rate: 0.04 },
    model: { type: "gaussian-hjm", factors: [factor] },
    instrument: { type: "swaption", side: "payer", expiry: 1, tenor: 30, frequency: 2, fixedRate: 0.04 },
    method: { type: "monte-carlo" },
  };
  const many = (count, item) => Array.from({ length: count + 1 }, (_, i) => item(i + 2));
  const cashflows = many(LIMITS.cashflows, (time) => ({ time: 1 + time / 100, amount: 1 }));

  test.each([
    ["instrument.expiry", "501y", "instrument.expiry", LIMITS.years],
    ["instrument.frequency", 365, "instrument.frequency", LIMITS.cashflows],
    [
      "instrument",
      { type: "coupon-bond-option", right: "call", expiry: 1, strike: 1, cashflows },
      "instrument.cashflows",
      LIMITS.cashflows,
    ],
    [
      "instrument",
      { ...request.instrument, frequency: 52, exercise: "bermudan", tenor: 10 },
      "instrument.exercise",
      LIMITS.exercises,
    ],
    [
      "curve",
      { type: "par", frequency: 365, times: many(200, (i) => i), yields: many(200, () => 0) },
      "curve.times",
      2_000_000,
    ],
    ["model.factors", many(LIMITS.factors, () => factor), "model.factors", LIMITS.factors],
    [
      "curve",
      { type: "zero", times: many(LIMITS.pillars, (i) => i / 365), rates: many(LIMITS.pillars, () => 0) },
      "curve.times",
      LIMITS.pillars,
    ],
    ["method.order", LIMITS.order + 1, "method.order", LIMITS.order],
    ["method.paths", LIMITS.paths + 1, "method.paths", LIMITS.paths],
    ["method.steps", LIMITS.steps + 1, "method.steps", LIMITS.steps],
    ["method", { type: "monte-carlo", paths: 1e9, steps: 1000 }, "method.paths", "1e+11"],
  ])("%s is refused, with the limit", (field, value, path, limit) =>
    expect(() => price(withValue(request, field, value))).toThrow(
      expect.objectContaining({ path, message: expect.stringContaining(`${limit}`) }),
    ),
  );

  test("nesting of any depth is refused where it starts", () => {
    let nested = [];
    for (let depth = 0; depth < 100_000; depth++) nested = [nested];
    expect(() => price(withValue(request, "model.factors", nested))).toThrow("model.factors[0] must be an object");
  });
});
