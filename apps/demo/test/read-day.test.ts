// How dropped files make a day. It needs no browser.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { priceDay } from "../src/worker/day/book.js";
import { creditName } from "../src/worker/day/credit.js";
import { fitDay } from "../src/worker/day/fit.js";
import { readDay, sampleOf } from "../src/worker/day/read.js";

const text = (name) => readFileSync(new URL(`../../../examples/${name}`, import.meta.url), "utf8");
const file = (name, content = text(name)) => new File([content], name);
// As the build embeds it.
const sample = JSON.parse(
  JSON.stringify(await sampleOf(["market.csv", "sofr-book.csv", "cds-spreads.csv"].map((name) => file(name)))),
);
const read = (files, options = {}) => readDay({ files, options, sample });
const filesOf = ({ sources }) =>
  Object.fromEntries(
    Object.entries(sources).flatMap(([part, source]) => (source ? [[part, source.file ?? "sample"]] : [])),
  );
const priced = (day, model) => priceDay({ ...day, model }, () => {});

const EURO = text("market.csv").replaceAll("USD/SOFR", "EUR/ESTR").replaceAll("/USD/", "/EUR/");
const TWO_CURRENCIES = file("two.csv", text("market.csv") + EURO);

test("one's own curve never takes the sample's volatilities, and one's own quotes drop them all", async () => {
  const rest = { book: "sample", creditCurves: "sample" };
  expect(filesOf(await read([file("sofr-swaps.csv")]))).toEqual({ curve: "sofr-swaps.csv", ...rest });
  expect(filesOf(await read([file("sofr-caps.csv")]))).toEqual({ curve: "sample", caps: "sofr-caps.csv", ...rest });
});

test("a table replaces one part of an ORE file, and a later file an earlier one", async () => {
  const day = await read(
    ["swaption-volatilities.csv", "sofr-volatilities.csv", "market.csv"].map((name) => file(name)),
  );
  expect(filesOf(day)).toMatchObject({ curve: "market.csv", swaptions: "sofr-volatilities.csv", caps: "market.csv" });
  expect(day.rates.parts.volatilities.quotes).toHaveLength(32);
  expect(day.reports[0].notes).toEqual([expect.stringMatching(/^not used, for sofr-volatilities.csv/)]);
});

test("the sample's book follows the index, and totals never add two currencies", async () => {
  const euro = await read([TWO_CURRENCIES], { index: "ESTR" });
  expect([euro.indices.toSorted(), priced(euro).totals.trades]).toEqual([["ESTR", "SOFR"], 7]);
  const book = "type,index,side,expiry,tenor,fixedRate\nswaption,SOFR,payer,1y,5y,4%\nswaption,ESTR,payer,1y,5y,4%";
  const day = await read([TWO_CURRENCIES, file("book.csv", book)], { index: "ESTR" });
  const [quoted, fitted] = [priced(day), priced(day, { type: "bachelier", volatility: 0.02 })];
  expect([fitted.totals.price, fitted.elsewhere]).toEqual([fitted.rows[1].price, 1]);
  expect(fitted.rows.map(({ price }, i) => price === quoted.rows[i].price)).toEqual([true, false]);
});

test("a curve with no index prices a book in years", async () => {
  const day = await read(
    ["treasury-par-yields.csv", "swaption-volatilities.csv", "book.csv"].map((name) => file(name)),
  );
  const { rows, totals } = priced(day, { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.03 }] });
  expect([day.rates.index, totals.trades]).toEqual([undefined, rows.length]);
  const swaps = priced(await read([file("treasury-par-yields.csv")]));
  expect(swaps.totals.trades).toBe(2);
});

test("a book takes one's own credit curves, and never the sample's", async () => {
  expect(priced(await read([file("cds-book.csv")])).rows[0].failure.message).toMatch(/credit curve/);
  const day = await read(["cds-book.csv", "cds-spreads.csv", "cds-option-quotes.csv"].map((name) => file(name)));
  expect(priced(day).rows[0].details.parSpread).toBeCloseTo(0.0063, 10);
  expect(["Acme", "Borealis"].map((name) => creditName({ credit: day.credit, name }).quoted)).toEqual([10, 0]);
});

test("a file that fails says why, and leaves the others whole", async () => {
  const day = await read([file("simulated-short-rate.csv"), file("empty.csv", ""), file("market.csv")]);
  expect(day.reports.map(({ failure }) => failure)).toEqual([
    expect.stringMatching(/history/),
    expect.stringMatching(/^empty.csv/),
    undefined,
  ]);
  expect(filesOf(day).curve).toBe("market.csv");
});

test("quotes at the money leave the variance as it starts, and say so", async () => {
  const { rates } = await read([file("sofr-volatilities.csv")]);
  const { model, warnings } = fitDay({ name: "usv", parts: rates.parts }, () => {});
  expect(model.factors[0]).toMatchObject({ volOfVariance: 1, correlation: 0 });
  expect(warnings[0]).toMatch(/^All the quotes are at the money/);
});
