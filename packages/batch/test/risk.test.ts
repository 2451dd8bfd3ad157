import { buildCurve } from "@x/curves";
import { price } from "@x/pricers";
import { expect, test } from "vitest";
import { bookRisk, dailyMoves, revalueBook, runTask, tailRisk } from "../src/index.js";

const here = { run: async (task) => runTask(task), width: () => 2 };
const model = { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.1 }] };
const swaption = {
  type: "swaption",
  side: "payer",
  expiry: 2,
  tenor: 5,
  frequency: 2,
  fixedRate: "atm",
  notional: 1e6,
};
const flat = (rate) => ({ type: "flat", rate });
const days = (curves) =>
  curves.map((curve, i) => ({ date: new Date(Date.UTC(2024, 0, 1 + i)).toJSON().slice(0, 10), curve }));

async function revalued(requests, moves) {
  const rows = [];
  for await (const row of revalueBook(requests, moves, here)) rows.push(row);
  return rows;
}

test("each of many bonds gains what the formula says under each of many moves", async () => {
  const rates = Array.from({ length: 131 }, (_, i) => 0.03 + 0.002 * Math.sin(i * i));
  const maturities = Array.from({ length: 620 }, (_, i) => 0.5 + i / 20);
  const requests = maturities.map((maturity) => ({
    model,
    curve: flat(0.04),
    instrument: { type: "zero-bond", maturity },
  }));
  const rows = await revalued(requests.with(7, { id: "bad" }), dailyMoves(days(rates.map(flat))));
  expect([rows.length, rows[7].id, rows[7].failure.code]).toEqual([620, "bad", "invalid-request"]);
  const misses = rows.flatMap(({ profits = [] }, k) =>
    [...profits].map((profit, i) =>
      Math.abs(profit - Math.exp(-0.04 * maturities[k]) * Math.expm1((rates[i] - rates[i + 1]) * maturities[k])),
    ),
  );
  expect(misses.length).toBe(619 * 130);
  expect(misses.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-14);
});

const par = (bump, interpolation?) => ({
  type: "par",
  times: [0.5, 2, 5, 10],
  yields: [0.04, 0.038 + bump, 0.041 - bump, 0.044],
  interpolation,
});
const svensson = (bump) => ({
  type: "svensson",
  beta0: 0.045,
  beta1: bump,
  beta2: -0.02 + bump,
  beta3: 0.01,
  tau1: 1.5,
  tau2: 9,
});

test.each([
  ["par yields", par, 1e-9],
  ["a spline", (bump) => par(bump, "cubic-spline"), 1e-3],
  ["Svensson's curve", svensson, 1e-3],
])("on %s, a move from today's curve leads to the next day's, with the strike held", async (_, curveOf, share) => {
  const request = { model, curve: curveOf(0), instrument: { ...swaption, expiry: 2.1 } };
  const today = price(request);
  const next = price({
    model,
    curve: curveOf(0.001),
    instrument: { ...request.instrument, fixedRate: today.details.forwardRate },
  });
  const [row] = await revalued([request], dailyMoves(days([curveOf(0), curveOf(0.001), curveOf(0.001)])));
  expect(row.price).toBe(today.price);
  expect(Math.abs(row.profits[0] / (next.price - today.price) - 1)).toBeLessThan(share);
  expect(row.profits[1]).toBeCloseTo(0, 7);
});

test("a projection curve moves with the discount curve", async () => {
  const request = {
    model,
    curve: flat(0.03),
    projectionCurve: flat(0.035),
    instrument: { ...swaption, fixedRate: 0.035 },
  };
  const [row] = await revalued([request], dailyMoves(days([flat(0.01), flat(0.012)])));
  expect(row.price + row.profits[0]).toBeCloseTo(
    price({ ...request, curve: flat(0.032), projectionCurve: flat(0.037) }).price,
    6,
  );
});

test("a missing maturity or a gap in the dates is no move", () => {
  const short = { ...par(0), times: [0.5, 2, 5], yields: [0.04, 0.038, 0.041] };
  expect(buildCurve(dailyMoves(days([par(0), short]))[0].curve).discount(10)).toBeCloseTo(1, 14);
  expect(dailyMoves([...days([flat(0)]), { date: "2024-02-01", curve: flat(0.01) }])).toEqual([]);
});

test("a trade that fails under one move fails as a whole, and names the day", async () => {
  const requests = [100, 1].map((maturity) => ({
    id: maturity,
    model,
    curve: flat(0.04),
    instrument: { type: "zero-bond", maturity },
  }));
  const [long, short] = await revalued(requests, dailyMoves(days([flat(0), flat(0), flat(5)])));
  expect([long.id, long.failure.message]).toEqual([100, expect.stringMatching(/^under the move of 2024-01-03, curve/)]);
  expect(short.profits[1]).toBeCloseTo(Math.exp(-5.04) - Math.exp(-0.04), 14);
});

test("value at risk and expected shortfall follow their definitions", () => {
  const losses = (count) => Array.from({ length: count }, (_, i) => -((i * 7) % count) - 1);
  expect(tailRisk(losses(500), 0.99)).toEqual({ valueAtRisk: 496, expectedShortfall: 498 });
  expect(tailRisk(losses(250), 0.99)).toEqual({ valueAtRisk: 248, expectedShortfall: (250 + 249 + 124) / 2.5 });
  expect(tailRisk([3, -2], 0.99)).toEqual({ valueAtRisk: 2, expectedShortfall: 2 });
  expect(() => tailRisk([1], 99)).toThrow("between 0 and 1");
  expect(() => tailRisk([], 0.9)).toThrow("one or more");
});

test("a book sums its trades, and warns of too short a history", () => {
  const book = bookRisk(dailyMoves(days([flat(0), flat(0), flat(0)])));
  for (const id of ["a", "b"])
    book.add({ id, price: 5, error: 1, warnings: ["Odd."], profits: Float64Array.of(1, -3) });
  expect(book.summary(0.5)).toMatchObject({ trades: 2, value: 10, valueAtRisk: 6, warnings: ["a and 1 more: Odd."] });
  expect(book.summary(0.99).warnings[0]).toContain("at least 100 moves");
});
