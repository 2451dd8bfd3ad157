// The layouts are the publishers'. The Treasury's, the Fed's and the Bundesbank's figures are theirs; the rest are made up.
import { buildCurve, dayOf, zeroRate } from "@x/curves";
import { expect, test } from "vitest";
import { readCurve, readCurveHistory, readQuotes, readSeries } from "../src/index.js";
import { file, MATRIX, ORE, SERIES, TREASURY, workbook, ZEROS } from "./files.js";

const curveOf = async (content, options?) =>
  (
    await readCurve(
      [content].flat().map((one) => file(one)),
      options,
    )
  ).curve;

test("the Treasury's par yields", async () => {
  const { curve, notes } = await readCurve([file(TREASURY)]);
  expect(curve).toEqual({
    type: "par",
    times: [1 / 12, 0.125, 0.25, 1, 10],
    yields: [0.0437, 0.0435, 0.0434, 0.0404, 0.0448],
    frequency: 2,
  });
  expect(notes).toEqual(["f.csv: read as US Treasury par yields, percent, semiannual, for 2025-04-11"]);
  expect((await readCurveHistory([file(TREASURY)])).dates).toEqual([
    "1999-01-04",
    "2010-10-11",
    "2025-01-02",
    "2025-04-11",
  ]);
  expect((await curveOf(TREASURY, { date: "2025-01-02" })).times).toEqual([1 / 12, 0.25, 1, 10]);
  await expect(curveOf(TREASURY, { date: "2010-10-11" })).rejects.toThrow(
    "nearest dates are 1999-01-04 and 2025-01-02",
  );
});

test("a Treasury file restated in decimals is not taken for percent", async () => {
  const restated = "Date,1 Yr,10 Yr\n04/11/2025,0.0404,0.0448";
  await expect(curveOf(restated)).rejects.toThrow(/look like decimals.*--units/);
  expect((await curveOf(restated, { units: "decimal" })).yields).toEqual([0.0404, 0.0448]);
});

test("the Federal Reserve's Svensson parameters", async () => {
  const text = `"Note: a staff product"\n\nSeries,Mnemonic\nDate,BETA0,BETA1,BETA2,BETA3,SVENY10,TAU1,TAU2
1961-06-14,3.9,-1.2,-1.9,0,NA,0.33,-999.99\n2024-02-23,2.096749817,3.3767926172,-5.803901e-04,7.1658889952,4.2726,1.9007357551,15.2293590395\n2024-02-26,NA,NA,NA,NA,NA,NA,NA`;
  expect(zeroRate(buildCurve(await curveOf(text)), 10)).toBeCloseTo(0.04272569, 8);
  expect(await curveOf(text, { date: "1961-06-14" })).toMatchObject({ beta3: 0, tau2: 0.33 });
});

test("the Bundesbank's six files make one curve, compounded annually", async () => {
  const files = Object.entries({
    B0: "0,97167",
    B1: "0,94680",
    B2: "0,41144",
    B3: "6,69678",
    T1: "0,67508",
    T2: "13,44612",
  }).map(([name, value]) => {
    const key = `BBSIS.D.I.ZST.${name}.EUR.S1311.B.A604._Z.R.A.A._Z._Z.A`;
    return `\ufeff"";${key};${key}_FLAGS\nEinheit;PROZENT;\n2025-06-06;${value};\n2025-06-07;.;Kein Wert vorhanden\n`;
  });
  expect(buildCurve(await curveOf(files)).discount(10) ** -0.1 - 1).toBeCloseTo(0.026043, 6);
  await expect(curveOf(files.slice(0, 4))).rejects.toThrow("also needs T1, T2");
});

test("the ECB's files make one curve", async () => {
  const one = (term, rate) =>
    `"DATE","TIME PERIOD","Spot rate, euro (YC.B.U2.EUR.4F.G_N_A.SV_C_YM.SR_${term})"\n"2020-03-09","09 Mar 2020","${rate}"`;
  expect(await curveOf([one("5Y", -0.99), one("3M", -0.8)])).toEqual({
    type: "zero",
    times: [0.25, 5],
    rates: [-0.008, -0.0099],
  });
  await expect(curveOf([one("5Y", -0.99), TREASURY])).rejects.toThrow("layout differs");
});

test("Japan's yields, in Shift-JIS with era dates", async () => {
  const text =
    "\x8a\xee\x8f\x80\x93\xfa,1\x94\x4e,10\x94\x4e\r\nS64.1.6,3.9,-\r\nH1.1.9,3.8,4.8\r\nR1.5.7,-0.16,-0.05\r\n";
  const { dates, curveOn } = await readCurveHistory([file(Buffer.from(text, "latin1"))]);
  expect(dates).toEqual(["1989-01-06", "1989-01-09", "2019-05-07"]);
  expect([curveOn(dates[0]).yields, curveOn(dates[2]).yields]).toEqual([[0.039], [-0.0016, -0.0005]]);
});

test("bills on a bank discount basis", async () => {
  const { factors } = await curveOf('Date,"13 WEEKS BANK DISCOUNT","13 WEEKS COUPON EQUIVALENT"\n07/03/2023,5.2,5.36');
  expect(factors[0]).toBeCloseTo(1 - (0.052 * 91) / 360, 14);
});

test("ORE swaps and deposits are repriced on their real dates", async () => {
  const at = (curve, ...date) => buildCurve(curve).discount((dayOf(...date) - dayOf(2016, 2, 5)) / 365);
  const overnight = await curveOf(ORE);
  const [spot, first, second] = [2016, 2017, 2018].map((year) => at(overnight, year, 2, 9));
  expect((spot - second) / ((366 * first + 365 * second) / 360)).toBeCloseTo(-0.0035, 13);
  const term = await curveOf(ORE, { curveName: "eur-6m" });
  expect(((at(term, 2016, 2, 9) / at(term, 2016, 8, 9) - 1) * 360) / 182).toBeCloseTo(0.0002, 13);
  await expect(curveOf(ORE, { curveName: "USD" })).rejects.toThrow("only EUR-1D, EUR-6M");
});

test.each([
  ["long", ZEROS],
  ["in percent, out of order", "Tenor;Zero Rate (%)\n10Y;4,43\n6M;4,21\n1Y;4,05"],
  ["wide", "zero rate,6m,1y,10y\n,4.21%,4.05%,4.43%"],
  ["with a row of units", "maturity,zero rate\nmonths,bp\n6,421\n12,405\n120,443"],
  ["as xlsx", workbook(ZEROS)],
  ["as JSON", '{"type":"zero","times":[0.5,1,10],"rates":[0.0421,0.0405,0.0443]}'],
])("a plain table, %s", async (_, content) => {
  expect((await readCurve([file(content)])).curve).toEqual({
    type: "zero",
    times: [0.5, 1, 10],
    rates: [0.0421, 0.0405, 0.0443],
  });
});

test.each([
  ["maturity,rate\n1,4.2", "--curve-type"],
  ["maturity,zero rate\n1,0.5\n2,0.6", "--units"],
  ["maturity,zero rate (%)\n1,0.042\n2,0.043", "--units"],
  ["maturity,zero rate\n1,0.04\n1,0.05", "two different values"],
  ["maturity,discount factor\n1,-0.9", "must be positive"],
  ["maturity,zero rate\n1,about 4", "line 2"],
])("the curve %j is refused", async (text, message) => {
  await expect(curveOf(text)).rejects.toThrow(message);
});

test("a matrix of volatilities", async () => {
  const { quotes } = await readQuotes(file(MATRIX));
  expect(quotes.map(({ id, value }) => [id, value])).toEqual([
    ["6mx1y", 0.01045],
    ["6mx5y", 0.0106],
    ["2yx5y", 0.01015],
  ]);
  expect(quotes[2]).toMatchObject({
    measure: "normalVolatility",
    instrument: { expiry: "2y", tenor: "5y", fixedRate: "atm" },
  });
  const moved = await readQuotes(file("1y,5y,Expiry (bp),remarks\n104.5,106,6m,x\n,101.5,2y,y"));
  expect([moved.quotes, moved.notes[0]]).toEqual([quotes, 'f.csv: ignored the column "remarks"']);
  const bare = file("expiry,1y,5y\n6m,25.5,30");
  await expect(readQuotes(bare)).rejects.toThrow("--volatility");
  await expect(readQuotes(file("expiry,1y,5y\n6m,2.5,3"), { volatility: "black" })).rejects.toThrow("--units");
  expect((await readQuotes(bare, { volatility: "black", units: "percent" })).quotes[0].value).toBe(0.255);
});

test("quotes as a book, and from ORE", async () => {
  const { quotes } = await readQuotes(
    file("id,type,strike,price,Black Volatility,weight\na,cap,4%,1250.5,,2\nb,floor,atm,,22%,"),
  );
  expect(quotes).toMatchObject([
    { measure: "price", value: 1250.5, weight: 2 },
    { measure: "blackVolatility", value: 0.22 },
  ]);
  expect(await readQuotes(file(ORE))).toMatchObject({
    curveName: "EUR-1D",
    quotes: [{ value: 0.0074, instrument: { frequency: 1 } }],
  });
  expect((await readQuotes(file(ORE), { quoteSet: "cap" })).quotes[0].instrument).toEqual({
    type: "cap",
    start: "6m",
    maturity: "5y",
    frequency: 2,
    strike: 0.01,
  });
});

test("a series is sorted, and skips its gaps", async () => {
  expect(await readSeries(file(SERIES))).toMatchObject({
    dates: ["2020-03-13", "2020-03-24", "2020-03-26"],
    values: [0.0027, 0.0001, -0.0005],
  });
  await expect(readSeries(file(TREASURY))).rejects.toThrow("--column");
  expect((await readSeries(file(TREASURY), { column: "3m" })).values).toEqual([0.0449, 0.0436, 0.0434]);
});
