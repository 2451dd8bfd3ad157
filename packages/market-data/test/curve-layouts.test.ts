// Layouts that people have, with made-up figures. Each must give the curve that its author meant, or be refused with the cause.
import { buildCurve } from "@x/curves";
import { expect, test } from "vitest";
import { readCurve, readCurveHistory } from "../src/index.js";
import { file, rounded } from "./files.js";

const TIMES = [0.5, 2, 10];
const RATES = [0.0421, 0.0391, 0.0443];
const zero = (rates = RATES, times = TIMES) => ({ type: "zero", times, rates });
const par = (yields = RATES, frequency = 2, times = TIMES) => ({ type: "par", times, yields, frequency });
const discount = (times, factors) => ({ type: "discount", times, factors });
const days = (...counts) => counts.map((count) => count / 365);
const compounded = (n) => zero(RATES.map((rate) => n * Math.log1p(rate / n)));
const [PAR, ZERO, DAY] = [{ curveType: "par" }, { curveType: "zero" }, { date: "2025-03-14" }];
const FACTORS = discount(TIMES, [0.9792, 0.9248, 0.6421]);
const DATED = discount(days(185, 367, 1826), [0.979, 0.9598, 0.821]);
const long = (header, terms = "6M 2Y 10Y", after = "") =>
  `${header}\n${terms
    .split(" ")
    .map((term, i) => `${term},${["4.21", "3.91", "4.43"][i]}${after}`)
    .join("\n")}`;
const wide = (header) => `${header}\n2025-03-13,4.11,4.02,4.57\n2025-03-14,4.21,3.91,4.43`;

// biome-ignore format: a table
test.each([
  ["FRED's codes", wide("observation_date,DGS6MO,DGS2,DGS10"), {}, par()],
  ["FRED's codes beside a spread and a real yield", "DATE,DGS6MO,DFII10,DGS2,T10Y2Y,DGS10\n2025-03-14,4.21,2.01,3.91,0.52,4.43", {}, par()],
  ["a prefix and a term", wide("date,UST_6M,UST_2Y,UST_10Y"), PAR, par()],
  ["the unit before its number", wide("date,m6,y2,y10"), ZERO, zero()],
  ["R's names", wide("Date,X6.Mo,X2.Yr,X10.Yr"), PAR, par()],
  ["R's names for numbers", wide("Date,X0.5,X2,X10"), ZERO, zero()],
  ["no heading above the dates", wide("R_6M,R_2Y,R_10Y"), ZERO, zero()],
  ["bills, notes and bonds", wide("Date,Six-month bill,Two-year note,Ten-year bond"), PAR, par()],
  ["German terms", wide("Datum,6 Monate,2 Jahre,10 Jahre"), ZERO, zero()],
  ["the Treasury's feed", wide("NEW_DATE,BC_6MONTH,BC_2YEAR,BC_10YEAR"), {}, par()],
  ["Refinitiv's codes", wide("Timestamp,US6MT=RR,US2YT=RR,US10YT=RR"), PAR, par()],
  ["swaps against a term rate", wide("Date,EURIBOR 6M,2Y vs 6M,EURIBOR 6M swap 10Y"), PAR, par()],
  ["Bloomberg's history", wide("Start Date,03/13/2025\nEnd Date,03/14/2025\n\n,USOSFRF Curncy,USOSFR2 Curncy,USOSFR10 Curncy\nDates,PX_LAST,PX_LAST,PX_LAST"), PAR, par()],
  ["Bloomberg's history, each with its own dates", "USGG2YR Index,,,USGG10YR Index,\nDate,PX_LAST,,Date,PX_LAST\n2025-03-12,3.5,,2025-03-13,4.1\n2025-03-14,3.91,,2025-03-14,4.43\n,,,2025-03-17,4.9", { ...PAR, ...DAY }, par(RATES.slice(1), 2, [2, 10])],
  ["the H.15 download", wide('Series Description,"Market yield on U.S. Treasury securities at 6-month constant maturity, quoted on investment basis","Market yield at 2-year constant maturity","Market yield at 10-year constant maturity"\nUnit:,Percent:_Per_Year,Percent:_Per_Year,Percent:_Per_Year\nMultiplier:,1,1,1\nCurrency:,NA,NA,NA\nTime Period,RIFLGFCM06_N.B,RIFLGFCY02_N.B,RIFLGFCY10_N.B'), {}, par()],
  ["the Bank of England's", wide(",UK nominal spot curve\n\nMaturity\nmonths:,6,24,120\nyears:,0.5,2,10\n#VALUE!"), {}, zero()],
  ["months across", wide("Zero yields\nmonths:,6,24,120"), {}, zero()],
  ["months across, by the flag", "Date 6 24 120\n20250314 4.21 3.91 4.43", { ...ZERO, termUnit: "months" }, zero()],
  ["the Bank of Canada's", "Date, ZC050YR, ZC200YR, ZC1000YR,\n2025-03-14, 0.0421, 0.0391, 0.0443,\n2025-03-17, na, na, na,", {}, zero()],
  ["the Fed's fitted yields", "Date,SVENF02,SVENF10,SVENY02,SVENY10\n2025-03-14,3.5,5.1,3.91,4.43", {}, zero(RATES.slice(1), [2, 10])],
  ["year and month apart", "Year,Month,6M,2Y,10Y\n2025,2,4,4,4\n2025,3,4.21,3.91,4.43", PAR, par()],
  ["two countries across", "Date,US 2Y,US 10Y,DE 2Y,DE 10Y\n2025-03-14,1,2,3.91,4.43", { ...PAR, curveName: "de" }, par(RATES.slice(1), 2, [2, 10])],
  ["headings over groups of columns", ",Forward rates,,Zero rates,\nDate,2Y,10Y,2Y,10Y\n2025-03-14,1,2,3.91,4.43", {}, zero(RATES.slice(1), [2, 10])],
  ["a curve's name on each row", "Date,Curve,6M,2Y,10Y\n2025-03-14,EUR,1,2,3\n2025-03-14,USD,4.21,3.91,4.43", { ...ZERO, curveName: "USD" }, zero()],
  ["rows for each kind of figure", "Maturity,0.5,2,10\nForward rate,1,2,3\nZero rate,4.21,3.91,4.43", {}, zero()],
  ["days across", "Zero rates\nTenor,2025-03-14,2025-03-13\n6M,4.21,1\n2Y,3.91,2\n10Y,4.43,3", {}, zero()],
  ["a long history", "Date,Tenor,Zero\n2025-03-13,6M,1\n2025-03-13,2Y,2\n2025-03-14,6M,4.21\n2025-03-14,2Y,3.91\n2025-03-14,10Y,4.43", {}, zero()],
  ["the ECB's portal", `KEY,FREQ,DATA_TYPE_FM,TIME_PERIOD,OBS_VALUE,DECIMALS\n${[["SR_6M", 4.21], ["IF_2Y", 9], ["SR_2Y", 3.91], ["PY_2Y", 8], ["SR_10Y", 4.43]].map(([code, value]) => `YC.B.U2.SV_C_YM.${code},B,${code},2025-03-14,${value},6`).join("\n")}`, {}, zero()],
  ["tickers down", long("Ticker,Last", "USSOF USSO2 USSO10"), PAR, par()],
  ["words down", long("Bond,Par yield", "Six-month Two-year Ten-year"), {}, par()],
  ["no header", long("").trim(), ZERO, zero()],
  ["pandas' index", ",maturity,zero_rate\n0,0.5,0.0421\n1,2.0,0.0391\n2,10.0,0.0443", {}, zero()],
  ["pandas' series", long(",spotRate"), {}, zero()],
  ["a notebook's symbols", "T,\"P(0,T)\"\n0.5,0.9792\n2,0.9248\n10,0.6421", {}, FACTORS],
  ["prices per 100", "Maturity (years),Zero-coupon bond price\n0.5,97.92\n2,92.48\n10,64.21", {}, FACTORS],
  ["ORE's report", "#Tenor,Date,EUR-EONIA\n6M,2025-09-15,0.9792\n2Y,2027-03-15,0.9248\n10Y,2035-03-14,0.6421", {}, FACTORS],
  ["months in the heading", long("maturity_months,zero_rate_pct", "6 24 120"), {}, zero()],
  ["months in the title", long("Zero rates; maturity in months\nMaturity,Rate", "6 24 120"), {}, zero()],
  ["units as the only header", long("Zero rates\nyears,%", "0.5 2 10"), {}, zero()],
  ["a year fraction beside a label", "Tenor,Year Fraction,Zero Rate\n6M,0.51,4.21\n2Y,2.01,3.91\n10Y,10.02,4.43", {}, zero(RATES, [0.51, 2.01, 10.02])],
  ["each period's fraction beside a label", "Tenor,Year Fraction,Zero Rate\n6M,0.5,4.21\n2Y,1.5,3.91\n10Y,8,4.43", {}, zero()],
  ["Bloomberg's curve screen", "Term,Unit,Ticker,Bid,Ask,Spread,Rate Type,Freq\n6,MO,A,4.20,4.22,0,Cash Rates,0\n2,YR,B,3.90,3.92,0,Swap Rates,1\n10,YR,C,4.42,4.44,0,Swap Rates,1", PAR, par(RATES, 1)],
  ["bids and asks in rows", "Tenor,Side,Zero\n2Y,Bid,3.90\n2Y,Ask,3.92\n10Y,Bid,4.42\n10Y,Ask,4.44", {}, zero(RATES.slice(1), [2, 10])],
  ["par yields on ACT/360", long("Tenor,Par rate,Day Count", undefined, ",ACT/360"), {}, par(RATES.map((rate) => (rate * 365) / 360))],
  ["coupons in the title", long("Par swap rates, annual fixed leg\nTenor,Rate"), {}, par(RATES, 1)],
  ["compounding in the heading", long('Tenor,"Zero rate, quarterly compounded"'), {}, compounded(4)],
  ["monthly compounding", long("Daily zero rates with monthly compounding\nTenor,Rate"), {}, compounded(12)],
  ["compounding above the header", long("Curve,USD\nCompounding,Semi-annual\n\nTenor,Zero"), {}, compounded(2)],
  ["compounding below the figures", `${long("Tenor,Zero")}\nRates are compounded annually.`, {}, compounded(1)],
  ["compounding in a comment", long("# A zero curve\n# compounding: annual\nTenor,Rate"), {}, compounded(1)],
  ["QuantLib's conventions", long("Tenor,Zero,Compounding,Frequency", undefined, ",Compounded,Semiannual"), {}, compounded(2)],
  ["simple interest", long("Tenor,Zero rate (simple)"), {}, zero(RATES.map((rate, i) => Math.log1p(rate * TIMES[i]) / TIMES[i]))],
  ["quarterly observations", "Zero yields, quarterly\nDate,6M,2Y,10Y\n2024-09-30,1,1,1\n2024-12-31,1,1,1\n2025-03-31,4.21,3.91,4.43", {}, zero()],
  ["an insurer's curves", "Spot rates, annually compounded\n,Euro,Norway\nCoupon_freq,1,1\nLLP,20,10\n1,0.02,0.0421\n2,0.02,0.0391\n3,0.02,0.0443", { curveName: "Norway" }, { ...compounded(1), times: [1, 2, 3] }],
  ["the day in the title", "Curve date,14-Mar-2025\nPillar,DF\n2025-09-15,0.9790\n2026-03-16,0.9598\n2030-03-14,0.8210", {}, DATED],
  ["the day in a column", `AsOf,Date,DF\n${["2025-09-15,0.9790", "2026-03-16,0.9598", "2030-03-14,0.8210"].map((row) => `2025-03-14,${row}`).join("\n")}`, {}, DATED],
  ["day numbers as pillars", "Maturity,DF\n45915,0.9790\n46097,0.9598\n47556,0.8210", DAY, DATED],
  ["two tables side by side", "Tenor,USD zero,,Tenor,EUR zero\n1Y,1,,6M,4.21\n5Y,2,,2Y,3.91\n,,,10Y,4.43", { curveName: "EUR" }, zero()],
  ["sections and an average", "Type,Tenor,Rate\nDeposits\nDepo,6M,4.21\nSwaps\nSwap,2Y,3.91\nSwap,10Y,4.43\nAverage,,4.18", PAR, par()],
  ["columns lined up with blanks", "Term    Zero Rate   Par Yield\n6 MO    4.21        1.00\n2 YR    3.91        2.00\n10 YR   4.43        3.00", {}, zero()],
  ["Markdown", "| Tenor | Zero rate |\n|:--|--:|\n| 6M | 4.21% |\n| 2Y | 3.91% |\n| 10Y | 4.43% |", {}, zero()],
  ["French", "Échéance;Taux zéro-coupon\n6 mois;4,210\n2 ans;3,910\n10 ans;4,430", {}, zero()],
  ["the Bank of England's codes", wide("DATE,IUDSNPY,IUDMNPY,IUDLNPY"), {}, par(RATES, 2, [5, 10, 20])],
  ["a count beside its unit", "Number,Unit,Zero\n6,M,4.21\n2,Y,3.91\n10,Y,4.43", {}, zero()],
  ["a unit on each row", "Tenor,Zero,Unit\n6M,421,bp\n2Y,3.91,%\n10Y,4.43,%", {}, zero()],
  ["coupons in a column", long("Tenor,Par rate,Coupons per year", undefined, ",1"), {}, par(RATES, 1)],
  ["compounding under any heading", long("Tenor,Zero,Basis", undefined, ",Annual"), {}, compounded(1)],
  ["the user's word", long("Lfz,Satz", "6 24 120"), { columns: "Lfz=maturity:months,Satz=zero:annual" }, compounded(1)],
  ["the user's maturities", wide("Date,V1,V2,V3"), { ...ZERO, columns: "V1=6m,V2=2y,V3=10y" }, zero()],
  ["the user's choice among factors and rates", long("Tenor,Zero,DF", undefined, ",0.9"), { columns: "DF=ignore" }, zero()],
])("%s", async (_, text, options, curve) => {
  expect(rounded((await readCurve([file(text)], options)).curve)).toEqual(rounded(curve));
});

// biome-ignore format: a table
test.each([
  ["months with no unit", long("Maturity,Zero", "3 12 60"), {}, "--columns Maturity=maturity:days"],
  ["money-market months with no unit", long("Maturity,Zero", "3 6 12"), {}, "do not look like years"],
  ["weeks in days with no unit", long("Maturity,Zero", "7 14 30"), {}, "do not look like years"],
  ["an unknown unit", long("Maturity (quarters),Zero", "1 2 4"), {}, "is not known"],
  ["a column for each of several days", long("Tenor,Today,1 week ago", undefined, ",4"), ZERO, "several curves"],
  ["Svensson parameters as decimals", "Date,BETA0,BETA1,BETA2,BETA3,TAU1,TAU2\n2025-03-14,0.0412,0.01,0.01,0.01,2,10", {}, "--units"],
  ["a first term that is not known", long("Tenor,Zero", "Cash 2Y 10Y"), {}, /line 2.*not a maturity/],
  ["a first figure that is not one", "Tenor,Zero\n1Y,about 4\n2Y,4\n3Y,4", {}, /line 2.*not a number/],
  ["days with no unit", long("Term,Zero", "30 91 365"), {}, "do not look like years"],
  ["months across with no unit", wide("Date,3,12,60"), ZERO, "--term-unit"],
  ["numbered columns", wide("Date,rate1,rate2,rate3"), ZERO, "several curves"],
  ["an unknown heading over rising numbers", long("Period,Zero", "1 2 3"), {}, "--columns Period=maturity:years"],
  ["forward rates", long("Tenor,Forward rate"), ZERO, "forward rates"],
  ["forward periods", "Start,End,Rate\n1Y,2Y,4\n2Y,3Y,4.1\n3Y,4Y,4.2", ZERO, "forward rates"],
  ["forward-starting swaps", wide("Date,1Y1Y,2Y1Y,5Y5Y"), PAR, /several curves|not a curve/],
  ["futures among swaps", "Instrument,Tenor,Quote\nDeposit,3M,4.3\nFuture,6M,95.8\nSwap,2Y,3.9", PAR, /line 3.*forward rate/],
  ["coupon bonds", "Maturity,Coupon,Price\n1,4,99.5\n2,4.5,100.2", { curveType: "discount" }, "coupon"],
  ["spreads", long("CDS spreads (bp)\nTenor,ACME"), {}, "spreads"],
  ["volatilities", "Expiry,1Y,5Y\n1Y,100,95\n5Y,90,85", ZERO, "down and across"],
  ["a type against its heading", long("Tenor,Zero rate"), PAR, "--columns 'Zero rate=par'"],
  ["two unnamed figures", long("Tenor,ESTR,EURIBOR", undefined, ",2"), ZERO, /"ESTR", "EURIBOR".*FILE#NAME/],
  ["two currencies in rows", "Ccy,Tenor,Zero\nUSD,1Y,4\nEUR,2Y,2", {}, /"USD", "EUR".*FILE#NAME/],
  ["a name that it lacks", long("Tenor,USD zero,EUR zero", undefined, ",2"), { curveName: "GBP" }, 'no curve "GBP"'],
  ["a second table", `${long("Tenor,Zero")}\nTenor,Par\n30Y,4.5`, {}, /line 5: a second table/],
  ["dates with no day", "Date,Zero rate\n2026-03-16,4\n2030-03-14,4.1", {}, "--date"],
  ["another day than its own", "Date,DF\n2025-03-10,1\n2026-03-16,0.96", DAY, "the nearest date is 2025-03-10"],
  ["one series", "DATE,DGS10\n2025-03-14,4.3\n2025-03-17,4.4", DAY, "history of one rate"],
  ["an unknown compounding", long("Tenor,Zero,Compounding", undefined, ",Moosmüller"), {}, /line 2.*compound/],
  ["a broken formula", "Tenor,Zero\n1Y,4\n2Y,#REF!\n3Y,4.1", {}, /line 3.*#REF!/],
  ["percent as decimals", long("Tenor,Zero"), { units: "decimal" }, "421%, which is absurd"],
  ["rates as factors", "Tenor,Value\n1Y,0.04\n2Y,0.041", { curveType: "discount" }, "absurd"],
  ["a slipped point", "Tenor,Zero (%)\n5Y,41\n7Y,4.2", {}, /forward rate.*absurd/],
  ["absurd JSON", '{"type":"flat","rate":4}', {}, "absurd"],
])("%s: refused", async (_, text, options, message) => {
  await expect(readCurve([file(text)], options)).rejects.toThrow(message);
});

test.each([
  [
    "Tenor,Bid,Ask,Source\n1Y,4,4.1,x",
    PAR,
    /ignored the column "Source".*the mid of "Bid" and "Ask", with maturities from "Tenor"/s,
  ],
  [long("Tenor,ESTR zero,EURIBOR zero", undefined, ",2"), {}, /also holds the curve "EURIBOR zero".*from "ESTR zero"/s],
  ["Date,5 YR,7 YR,10 YR\n03/14/2025,1.5,1.8,2", {}, /real or inflation.*Treasury real par yields/s],
  ["Tenor,Zero,DF\n1Y,4,0.9608\n2Y,4,0.8869", {}, /line 3 the discount factor and "Zero" disagree/],
  [long("Index-linked gilts\nTenor,Spot"), {}, /real or inflation/],
  ["Date,DF\n2025-03-14,1\n2026-03-16,0.96", {}, /the date whose factor is 1.*for 2025-03-14/s],
  ["Tenor,Zero\n1Y,#N/A\n2Y,4", {}, /passed over 1 of its cells.*line 2/],
])("the notes on %j say what gave what", async (text, options, notes) => {
  expect((await readCurve([file(text)], options)).notes.join("\n")).toMatch(notes);
});

test("the first day of a history is a day, and not its maturities", async () => {
  const { dates, curveOn } = await readCurveHistory([file(wide("date,short,belly,long"))], {
    ...PAR,
    columns: "short=1y,belly=5y,long=30y",
  });
  expect([dates, curveOn(dates[0]).times]).toEqual([
    ["2025-03-13", "2025-03-14"],
    [1, 5, 30],
  ]);
});

test("FRED's files, one a maturity, make one curve", async () => {
  const files = ["DGS6MO\n2025-03-14,4.21", "DGS2\n2025-03-14,3.91", "DGS10\n2025-03-14,4.43"].map((text) =>
    file(`DATE,${text}`),
  );
  expect((await readCurve(files)).curve).toEqual(par());
});

test("bills quoted at a bank discount", async () => {
  const { curve } = await readCurve([file("Term,Bank discount rate (%)\n13w,5.2\n26w,5.1")], ZERO);
  expect(buildCurve(curve).discount(91 / 365)).toBeCloseTo(1 - (0.052 * 91) / 360, 14);
});
