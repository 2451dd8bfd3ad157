import { listModels, price, priceStrikes } from "@x/pricers";
import { describe, expect, test } from "vitest";

const curve = { type: "flat", rate: 0.035 };
const bondPut = { type: "zero-bond-option", right: "put", expiry: 2, maturity: 6, strike: "atm", notional: 100 };
const typical = (type) => listModels().find((model) => model.type === type).presets[0].request;
const RATE_MODELS = ["vasicek", "cir", "fong-vasicek", "gaussian-hjm", "random-field", "usv"];

function expectLikeOneByOne(request, rows, every = 1) {
  for (const row of rows.filter((_, m) => m % every === 0)) {
    const alone = price({ ...request, instrument: { ...request.instrument, strike: row.strike } });
    expect(Math.abs(row.price - alone.price), `at ${row.strike}`).toBeLessThanOrEqual(row.error + alone.error);
    expect(row.error).toBeLessThan(1e-8 * (request.instrument.notional ?? 1));
  }
}

describe.each(RATE_MODELS)("%s", (type) => {
  const { model } = typical(type);

  test("a ladder takes one fractional FFT, and agrees with auto", () => {
    const request = { curve, model, instrument: bondPut };
    const rows = priceStrikes(request, { from: 0.5, to: 1.3, count: 256 });
    expect([rows.length, rows[0].strike, rows[255].strike]).toEqual([256, 0.5, 1.3]);
    expect(new Set(rows.map(({ method }) => method))).toEqual(new Set(["frft"]));
    expectLikeOneByOne(request, rows, 5);
  });

  test("any strikes will do, in any order, and caps too", () => {
    const request = { curve, model, instrument: { ...bondPut, right: "call" } };
    expectLikeOneByOne(request, priceStrikes(request, [0.9, -1, 0.86, 0, 1e6, 0.87]));
    const cap = { curve, model, instrument: { type: "cap", start: 1, maturity: 3, frequency: 2, strike: 0 } };
    const rows = priceStrikes(cap, [-0.01, 0.03, 0.04, 0.07]);
    expectLikeOneByOne(cap, rows);
    expect(rows[2].details.normalVolatility).toBeGreaterThan(0.003);
  });

  test("frft prices one strike", () => {
    const request = { curve, model, instrument: bondPut };
    expect(price({ ...request, method: { type: "frft" } }).price).toBeCloseTo(price(request).price, 7);
  });
});

test("a short-rate model needs no curve", () => {
  const request = { model: typical("fong-vasicek").model, instrument: bondPut };
  expectLikeOneByOne(request, priceStrikes(request, { from: 0.8, to: 0.9, count: 5 }));
});

test.each(["spread-sv", "longstaff-schwartz"])("%s prices a strip of spread options", (type) => {
  const request = typical(type);
  expectLikeOneByOne(request, priceStrikes(request, { from: 0.005, to: 0.06, count: 32 }), 3);
});

test("an option that expires today has its intrinsic values", () => {
  const request = { curve, model: typical("usv").model, instrument: { ...bondPut, expiry: 0 } };
  expectLikeOneByOne(request, priceStrikes(request, [0.7, 0.9]));
});

test("refusals name the field", () => {
  const request = { curve, model: typical("usv").model, instrument: bondPut };
  expect(() => priceStrikes(request, [])).toThrow("strikes must hold");
  expect(() => priceStrikes(request, [0.8, Number.NaN])).toThrow("strikes[1]");
  expect(() => priceStrikes(request, undefined)).toThrow("strikes must be");
  expect(() => priceStrikes(request, { from: 0, to: 1, count: 9 })).toThrow("strikes.from");
  expect(() => priceStrikes(request, { from: 0.5, to: 1, count: 1e9 })).toThrow("strikes.count");
  expect(() => priceStrikes(typical("usv"), [0.04])).toThrow("instrument.type swaption");
  expect(() => priceStrikes({ ...request, method: { type: "monte-carlo" } }, [0.8])).toThrow("method.type");
  expect(() => priceStrikes({ ...request, model: typical("lognormal-rate").model }, [0.8])).toThrow(
    /no transform.*usv/,
  );
});
