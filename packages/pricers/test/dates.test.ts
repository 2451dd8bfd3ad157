import { price } from "@x/pricers";
import { describe, expect, test } from "vitest";

const market = {
  valuationDate: "2025-04-11",
  curve: { type: "flat", rate: 0.04 },
  model: { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.1 }] },
};
const priced = (instrument, more = {}) => price({ ...market, instrument, ...more });
const yearsTo = (date) => (Date.parse(date) - Date.parse(market.valuationDate)) / (365 * 86_400_000);

const swaption = {
  type: "swaption",
  side: "payer",
  expiry: "2027-05-31",
  tenor: "5y",
  frequency: 1,
  fixedRate: 0.042,
  calendar: "TARGET",
  dayCount: "30/360",
};
const cap = {
  type: "cap",
  start: "2025-02-14",
  maturity: "2028-02-14",
  frequency: 4,
  strike: 0.04,
  calendar: "TARGET",
  dayCount: "ACT/360",
};

describe("against QuantLib 1.29", () => {
  test.each([
    ["2024-11-15", "2034-11-15", 2, {}, 1.0956680774855592, 0.020303867403314912],
    ["2025-01-20", "2030-08-31", 2, { calendar: "US", endOfMonth: true }, 1.0515866281627226, 0.005769230769230749],
    [
      "2024-12-03",
      "2029-06-15",
      1,
      { calendar: "TARGET", dayCount: "30/360" },
      1.0523357037169097,
      0.01777777777777767,
    ],
    [
      "2025-02-10",
      "2028-12-25",
      4,
      { calendar: "UK", dayCount: "ACT/365F", stub: "short-last" },
      1.0418789086493943,
      0.008219178082191858,
    ],
    ["2023-05-03", "2027-05-03", 2, { calendar: "JP", dayCount: "ACT/360" }, 1.0420035340946328, 0.021805555555555634],
  ])("a bond from %s to %s", (start, maturity, frequency, conventions, dirty, accrued) => {
    const result = priced({
      type: "coupon-bond",
      start,
      maturity,
      frequency,
      couponRate: 0.05,
      accrual: "adjusted",
      ...conventions,
      notional: 100,
    });
    expect(result.price).toBeCloseTo(100 * dirty, 10);
    expect(result.details.accruedInterest).toBeCloseTo(100 * accrued, 10);
    expect(result.details.cleanPrice).toBeCloseTo(100 * (dirty - accrued), 10);
  });

  test("a swaption", () => expect(priced(swaption).price).toBeCloseTo(0.015500803465845694, 8));

  test("a payer less a receiver is the swap, on two curves", () => {
    const projectionCurve = { type: "flat", rate: 0.045 };
    const [payer, receiver] = ["payer", "receiver"].map((side) => priced({ ...swaption, side }, { projectionCurve }));
    expect(payer.price - receiver.price).toBeCloseTo(0.01662974093461081, 12);
    expect(payer.details.forwardRate).toBeCloseTo(0.04607855831258732, 12);
  });

  test("a cap with a period that has fixed", () =>
    expect(priced({ ...cap, fixing: 0.05 }).price).toBeCloseTo(0.012281620844853604, 10));
});

test("a date is its days from today over 365", () => {
  const option = { type: "zero-bond-option", right: "call", strike: 0.85 };
  expect(priced({ ...option, expiry: "2026-02-28", maturity: "2030-01-01" }).price).toBe(
    priced({ ...option, expiry: yearsTo("2026-02-28"), maturity: yearsTo("2030-01-01") }).price,
  );
});

test("a tenor may be a term, years or the last date", () => {
  const prices = ["5y", 5, "60m", "2032-05-31"].map((tenor) => priced({ ...swaption, tenor }).price);
  expect(new Set(prices).size).toBe(1);
});

test("a bond with no start has whole periods", () => {
  const bond = { type: "coupon-bond", maturity: "2034-11-15", frequency: 2, couponRate: 0.05 };
  expect(priced(bond)).toEqual(priced({ ...bond, start: "2024-11-15" }));
});

test("a bond in years accrues evenly", () => {
  const accrued = (maturity) =>
    priced({ type: "coupon-bond", maturity, frequency: 2, couponRate: 0.06 }).details.accruedInterest;
  expect(accrued(5)).toBe(0);
  expect(accrued(4.8)).toBeCloseTo(0.012, 12);
});

test.each([
  { type: "zero-bond", maturity: "2025-04-10" },
  { type: "coupon-bond", maturity: "2020-01-15", couponRate: 0.05, frequency: 2 },
  { type: "zero-bond-option", right: "put", expiry: "2025-01-01", maturity: "2030-01-01", strike: 2 },
  { ...swaption, expiry: "2025-04-10" },
  { ...cap, start: "2020-02-14", maturity: "2024-02-14" },
])("an expired $type is worth 0, with a warning", (instrument) => {
  const result = priced(instrument, { greeks: true });
  expect([result.price, result.greeks.dv01]).toEqual([0, 0]);
  expect(result.warnings).toEqual([expect.stringContaining("expired")]);
});

test("an option that expires today is worth its payoff", () => {
  const { price: value, details } = priced({ ...swaption, expiry: "2025-04-11", fixedRate: 0.03 });
  expect(value).toBeCloseTo(details.annuity * (details.forwardRate - 0.03), 14);
});

test("a running period is left out, with a warning, unless its rate is given", () => {
  const result = priced(cap);
  expect(result.warnings).toEqual([expect.stringContaining("instrument.fixing")]);
  expect(result.price).toBeCloseTo(priced({ ...cap, fixing: 0.01 }).price, 15);
});

test("an overnight period that is running starts from what it has earned", () => {
  const period = { ...cap, maturity: "2025-05-14", index: "overnight", fixing: 0.05 };
  const [capped, floored] = ["cap", "floor"].map((type) => priced({ ...period, type }).price);
  const discount = Math.exp(-0.04 * yearsTo("2025-05-14"));
  expect(capped - floored).toBeCloseTo(1 + (0.05 * 56) / 360 - (1 + (0.04 * 89) / 360) * discount, 14);
});

test.each([
  [{ valuationDate: undefined }, swaption, "valuationDate is missing"],
  [{ valuationDate: "2025-02-30" }, swaption, "valuationDate must be a day of the calendar"],
  [{}, { ...swaption, expiry: "2027-02-30" }, "instrument.expiry is no day of the calendar"],
  [{}, { ...swaption, tenor: "2026-01-01" }, "instrument.tenor must end after the expiry"],
  [{}, { ...swaption, frequency: 5 }, "instrument.frequency must be 1, 2, 3, 4, 6 or 12"],
  [{}, { ...swaption, calendar: "TARGT" }, 'did you mean "TARGET"'],
  [
    {},
    { type: "coupon-bond", maturity: "2030-01-01", couponRate: 0, frequency: 2, stub: "long-first" },
    "instrument.start is missing",
  ],
])("refuses %j %#", (more, instrument, message) => expect(() => priced(instrument, more)).toThrow(message));
