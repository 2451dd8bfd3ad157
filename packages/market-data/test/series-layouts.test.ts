// Histories as statistical offices, vendors and spreadsheets write them, with made-up figures.
import { expect, test } from "vitest";
import { readSeries } from "../src/index.js";
import { file, rounded } from "./files.js";

const table = (header, dates, row = (value) => value) =>
  `${header}\n${dates
    .split("|")
    .map((date, i) => `${date},${row([4.1, 4.2][i])}`)
    .join("\n")}`;
const DAYS = "1961-01-01|1961-04-01";

// biome-ignore format: a table
test.each([
  ...["Jan-61|Apr-61", "January 1961|April 1961", "1961M01|1961M04", "196101|196104", "1961Q1|1961-Q2", "01/1961|04/1961", "1961 JAN|1961 APR", "22282|22372"].map((dates) => [dates, table("Date,Rate", dates), {}]),
  ["year and month apart", table("Year,Month,Rate", "1961,1|1961,Apr"), {}],
  ["prices of a day", table("Date,Open,High,Low,Close,Adj Close,Volume", DAYS, (value) => `1,9,1,${value},${value},0`), {}],
  ["a website's download", table("Date,Price,Open,High,Low,Change %", DAYS, (value) => `${value},1,9,1,0.5%`), {}],
  ["the New York Fed's", table("Effective Date,Rate Type,Rate (%),1st Percentile (%),Volume ($Billions)", DAYS, (value) => `SOFR,${value},3,900`), {}],
  ["bid and ask", table("Date,Bid,Ask", DAYS, (value) => `${value - 0.1},${value + 0.1}`), {}],
  ["a unit in the title", table("Spread, in basis points\nDate,ACME", DAYS, (value) => 100 * value), {}],
  ["a unit in a further row", table("Title,Cash rate,Bill rate\nUnits,Per cent,Basis points\nSeries ID,AAA,BBB", DAYS, (value) => `1,${100 * value}`), { column: "BBB" }],
  ["a unit in a column", table("TIME_PERIOD,OBS_VALUE,UNIT,DECIMALS", DAYS, (value) => `${100 * value},bp,2`), {}],
  ["a maturity in a code", table("DATE,DGS2,DGS10", DAYS, (value) => `1,${value}`), { column: "10y" }],
  ["several series in rows", `${table("date,series,value", DAYS, (value) => `SOFR,${value}`)}\n1961-01-01,EFFR,1`, { column: "sofr" }],
  ["several maturities in rows", `${table("date,tenor,rate", DAYS, (value) => `3M,${value}`)}\n1961-01-01,1Y,1`, { column: "3 months" }],
  ["dates across", "Country,Unit,1961-01,1961-04,1961-07\nFrance,%,1,1,1\nItaly,%,4.1,4.2,..", { column: "Italy" }],
  ["dates of its own", "Date,A,,Date,B\n1960-01-01,1,,1961-01-01,4.1\n1960-02-01,1,,1961-04-01,4.2", { column: "B" }],
  ["marks for no value", `${table("Date,Rate", DAYS)}\n${["#N/A N/A", "n.a.", "ND", "-999.99", ":", "Bank holiday"].map((mark, i) => `1962-0${i + 1}-01,${mark}`).join("\n")}`, {}],
])("%s", async (_, text, options) => {
  expect(rounded(await readSeries(file(text), options))).toMatchObject({ dates: DAYS.split("|"), values: [0.041, 0.042] });
});

test("two-digit years that run from 49 into 50 stay in one century", async () => {
  expect((await readSeries(file(table("Month,Rate", "Dec-49|Jan-50")))).dates).toEqual(["1949-12-01", "1950-01-01"]);
});

test.each([
  [table("Date,Rate,CPI", DAYS, (value) => `${value},2`), '--column: "Rate", "CPI"'],
  [`${table("date,series,value", DAYS, (value) => `SOFR,${value}`)}\n1961-01-01,EFFR,1`, '--column: "SOFR", "EFFR"'],
  [`${table("date,series,value", DAYS, (value) => `SOFR,${value}`)}\n1962-01-01,EFFR,1`, '--column: "SOFR", "EFFR"'],
  [`${table("Date,Rate", DAYS)}\nsoon,4`, /line 4.*not a date/],
  [`${table("Date,Rate", DAYS)}\n1962-01-01,#DIV/0!`, /line 4.*not a number/],
])("%j is refused", async (text, message) => {
  await expect(readSeries(file(text))).rejects.toThrow(message);
});

test("the firsts of months over several years show which part is the month", async () => {
  for (const dates of ["12/1/1961|1/1/1962", "1/12/1961|1/1/1962"])
    expect((await readSeries(file(table("Date,Rate", dates)))).dates).toEqual(["1961-12-01", "1962-01-01"]);
});
