import { expect, test } from "vitest";
import { read, tenor, write } from "./tenor.js";

const BOOK = "examples/sofr-book.csv";
const MARKET = "--market examples/market.csv";
const TABLES =
  "--curve examples/sofr-swaps.csv --volatilities examples/sofr-volatilities.csv --volatilities examples/sofr-caps.csv";

const bucketsOf = (rows) => {
  const sums = new Map();
  for (const { greeks } of rows)
    for (const { dv01, vega01, ...place } of [...greeks.dv01ByPillar, ...(greeks.vega01ByQuote ?? [])]) {
      const key = JSON.stringify(place);
      sums.set(key, (sums.get(key) ?? 0) + (dv01 ?? vega01));
    }
  return Math.max(...[...sums.values()].map(Math.abs));
};

test("a book is priced from tables of quotes, and its table ends with a total", () => {
  const { stdout, status } = tenor(`price ${BOOK} ${TABLES}`);
  expect([status, stdout.trimEnd().split("\n").at(-1)]).toEqual([0, expect.stringMatching(/^total +11,779,70/)]);
  expect(stdout).toMatch(/payer-5y5y .* 98\.00/);
});

test("--market is its curve and its volatilities, and --index serves the rows that name none", () => {
  const prices = (call, input?) =>
    tenor(`price ${call} --format json`, input)
      .json()
      .map(({ price }) => price);
  const expected = prices(`${BOOK} ${MARKET}`);
  const parts = "--curve examples/market.csv --volatilities examples/market.csv";
  expect(prices(`- ${parts} --index sofr`, read(BOOK).replaceAll(",SOFR,", ",,"))).toEqual(expected);
  expect(prices(`${BOOK} ${MARKET} --mean-reversion 0.1`)[5]).toBeGreaterThan(expected[5] + 1000);
});

test("currencies are never added up, and a row with no market fails alone", () => {
  write("two.csv", `${read("examples/market.csv")}2025-02-10,IR_SWAP/RATE/GBP/2D/1D/10Y,0.04\n`);
  const book = `id,type,index,side,tenor,fixedRate\n${["SOFR", "SONIA", "TONA"].map((index) => `${index},swap,${index},payer,5y,3%\n`).join("")}`;
  const { stdout, status } = tenor("price - --market two.csv", book);
  expect(status).toBe(1);
  expect(stdout).toMatch(/no swaps on TONA.*\ntotal USD .*\ntotal GBP /);
});

test("swaps need no model, and a book of options says what it lacks", () => {
  const curve = "--curve examples/sofr-swaps.csv";
  expect(tenor(`price - ${curve}`, "type,index,side,tenor,fixedRate\nswap,SOFR,payer,5y,4%").status).toBe(0);
  expect(tenor(`price - ${curve}`, "type,index,maturity,strike\ncap,SOFR,5y,4%")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--market or --volatilities"),
  });
});

test.each([MARKET, TABLES])("the hedges on %s are a book that flattens the buckets", (market) => {
  expect(tenor(`price ${BOOK} ${market} --greeks`).stdout).toMatch(/vega01, expiry \\ tenor +1y +2y +5y +10y/);
  const risk = (book, input?) => tenor(`price ${book} ${market} --greeks --format json`, input).json();
  const [own, hedges] = [risk(BOOK), risk("-", tenor(`hedge ${BOOK} ${market}`).stdout)];
  expect(bucketsOf([...own, ...hedges])).toBeLessThan(1e-5 * bucketsOf(own));
});

test("a day is explained, and the same day's move of curve and volatilities is a scenario of risk", () => {
  const day = tenor(`explain ${BOOK} ${MARKET} --from 2025-02-07 --to 2025-02-10 --format json`).json();
  expect(Math.abs(day.remainder)).toBeLessThan(0.02 * Math.abs(day.change));
  expect(day.volatility).toBeLessThan(-5000);
  for (const market of [MARKET, "--curve examples/market.csv --volatilities examples/market.csv"]) {
    const { scenarios } = tenor(`risk ${BOOK} ${market} --format json`).json();
    expect(scenarios[0].profitAndLoss / (day.curve + day.volatility)).toBeCloseTo(1, 1);
  }
  expect(tenor(`explain ${BOOK} ${MARKET} --from 2025-02-06 --to 2025-02-10`).stderr).toContain(
    "nearest date is 2025-02-07",
  );
});

test("a workbook has trades, totals and buckets, and one of hedges is a book", () => {
  const ids = ["=1+1", "<b>&amp;", "007"];
  const book = `id,type,maturity\n${ids.map((id) => `${id},zero-bond,5y\n`).join("")}`;
  expect(tenor(`price - ${MARKET} --greeks --output out.xlsx`, book).status).toBe(0);
  expect(tenor("inspect out.xlsx --sheet nothing").stderr).toMatch(/trades.*totals.*buckets/);
  expect(tenor(`hedge - ${MARKET} --output hedges.xlsx`, book).status).toBe(0);
  expect(tenor(`price hedges.xlsx ${MARKET}`).status).toBe(0);
  expect(tenor("curve examples/market.csv --output out.xlsx").status).toBe(2);
});

test.each([
  ["sofr-book.csv", "book"],
  ["cds-book.csv", "book"],
  ["sofr-swaps.csv", "curve"],
  ["sofr-caps.csv", "quotes"],
  ["market.csv", "curve"],
])("%s is inspected as a %s", (name, kind) => {
  const { status, json } = tenor(`inspect examples/${name} --format json`);
  expect([status, json().kind]).toEqual([0, kind]);
});

test("compare has the methods of the model that the quotes call for, and a mean reversion in percent is noticed", () => {
  const book = "type,index,side,exercise,expiry,tenor,fixedRate\nswaption,SOFR,payer,bermudan,1y,3y,4%";
  const rows = tenor(`compare - ${MARKET} --paths 2000 --format json`, book).json();
  expect(rows.map(({ asked }) => asked)).toEqual(["auto", "quadrature", "monte-carlo"]);
  const priced = (decay) => tenor(`price - ${MARKET} --mean-reversion ${decay} --format json`, book).json()[0];
  expect(priced("3%")).toMatchObject({ price: rows[0].price, warnings: [] });
  expect(priced("3").warnings[0]).toContain("3% is written 0.03");
});
