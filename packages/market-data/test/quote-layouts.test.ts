// Tables of volatilities as desks and vendors lay them out, with made-up figures.
import { expect, test } from "vitest";
import { readQuotes } from "../src/index.js";
import { file, rounded } from "./files.js";

/** Each quote as "type expiry tenor frequency strike measure value", with any offset and shift after it. */
async function read(text, options?) {
  const { quotes } = await readQuotes(file(text), options);
  return rounded(quotes)
    .map(
      ({
        instrument: { type, expiry, start, tenor, maturity, frequency, fixedRate, strike },
        measure,
        value,
        strikeOffset,
        shift,
      }) =>
        [
          type,
          expiry ?? start,
          tenor ?? maturity,
          frequency,
          fixedRate ?? strike,
          measure.slice(0, 5),
          value,
          strikeOffset,
          shift && `shift ${shift}`,
        ]
          .filter((part) => part !== undefined)
          .join(" "),
    )
    .sort();
}

const MATRIX = [
  "1y 10y 2 atm norma 0.0095",
  "1y 2y 2 atm norma 0.0108",
  "5y 10y 2 atm norma 0.0088",
  "5y 2y 2 atm norma 0.0099",
].map((one) => `swaption ${one}`);
const SMILE = ["0.01", "0.0102 0.005", "0.0103 -0.005"].map((one) => `swaption 1y 5y 2 atm norma ${one}`);
const STRIKES = ["swaption 1y 5y 2 0.03 norma 0.0103", "swaption 1y 5y 2 0.04 norma 0.01"];
const CAPS = ["cap 3m 2y 4 0.03 norma 0.0088", "cap 3m 2y 4 0.04 norma 0.0086"];
const list = (header, label = (expiry, tenor) => `${expiry},${tenor}`, after = "") =>
  `${header}\n${[
    ["1Y", "2Y", 108],
    ["1Y", "10Y", 95],
    ["5Y", "2Y", 99],
    ["5Y", "10Y", 88],
  ]
    .map(([expiry, tenor, value]) => `${label(expiry, tenor)},${value}${after}`)
    .join("\n")}`;
const [DOWN, TURNED] = ["1Y,108,95\n5Y,99,88", "2Y,108,99\n10Y,95,88"];

// biome-ignore format: a table
test.each([
  ["a corner that names both axes", `Normal vol (bp)\nExpiry/Tenor,2Y,10Y\n${DOWN}`, {}, MATRIX],
  ["an empty corner, and no unit", `Normal\n,2Y,10Y\n${DOWN}`, {}, MATRIX],
  ["tenors down, by the corner", `Swap tenor (bp),1Y,5Y\n${TURNED}`, {}, MATRIX],
  ["tenors down, by a heading above", `bp\n,Option expiry,\n,1Y,5Y\n${TURNED}`, {}, MATRIX],
  ["tenors down, by the title", `Normal vols (bp), expiries across\n,1Y,5Y\n${TURNED}`, {}, MATRIX],
  ["tenors down, by the user", `Term (bp),1Y,5Y\n${TURNED}`, { columns: "Term=tenor" }, MATRIX],
  ["tenors down, by the months across", "bp\n,1M,5Y\n2Y,108,", {}, ["swaption 1m 2y 2 atm norma 0.0108"]],
  ["a corner that names the columns", "Tenor (bp),2Y,5Y\n1M,108,", {}, ["swaption 1m 2y 2 atm norma 0.0108"]],
  ["terms among words", `Normal vols in bp\nOption,Swap_2Y,Swap_10Y\n${DOWN}`, {}, MATRIX],
  ["months down and years across", "bp\nExpiry (months) \\ Tenor (years),2,10\n6,108,", {}, ["swaption 6m 2 2 atm norma 0.0108"]],
  ["percent", "Normal volatility (%)\nExpiry,2Y,10Y\n1Y,1.08,0.95\n5Y,0.99,0.88", {}, MATRIX],
  ["basis points a day", "Normal vol (bp/day)\nExpiry,2Y,5Y\n1Y,6,", {}, [`swaption 1y 2y 2 atm norma ${rounded(6e-4 * Math.sqrt(252))}`]],
  ["a frequency in the title", "Normal vols (bp), annual fixed leg\nExpiry,2Y,5Y\n1Y,108,", {}, ["swaption 1y 2y 1 atm norma 0.0108"]],
  ["a long list", list("Option Tenor,Swap Tenor,Implied Vol (bps)"), {}, MATRIX],
  ["a long list of maturities and terms", list("Maturity,Tenor,NVOL"), {}, MATRIX],
  ["a long list with no header", list("").trim(), { units: "bp" }, MATRIX],
  ["a long list with both volatilities", list("Expiry,Term,Normal vol,Black vol (%),Forward", undefined, ",25,4.1"), {}, MATRIX],
  ["a long list with a column of types", list("Type,Expiry,Tenor,Normal vol", (expiry, tenor) => `Swaption,${expiry},${tenor}`), {}, MATRIX],
  ["a long list with its kind in a column", `${list("Expiry,Tenor,Value,Vol Type", undefined, ",Normal")}\n1Y,2Y,25,Lognormal`, {}, MATRIX],
  ["a long list of two days", `${list("Expiry,Tenor,Vol (bp),Date", undefined, ",2025-03-14")}\n1Y,2Y,50,2025-03-13`, {}, MATRIX],
  ["a long list of two currencies", `${list("Expiry,Tenor,Vol (bp),Ccy", undefined, ",USD")}\n1Y,3Y,50,EUR`, { quoteSet: "usd" }, MATRIX],
  ["bid and ask", "Expiry,Tenor,Bid (bp),Ask (bp)\n1Y,2Y,107,109", {}, [MATRIX[1]]],
  ["labels", list("Swaption,Normal vol", (expiry, tenor) => `${expiry}x${tenor}`), {}, MATRIX],
  ["labels across a history", "Normal vols\nDate,1y2y,1y10y,5y2y,5y10y\n2025-03-13,1,1,1,1\n2025-03-14,108,95,99,88", {}, MATRIX],
  ["offsets from ATM", "Expiry,Tenor,ATM-50,ATM,ATM+50\n1Y,5Y,103,100,102", { volatility: "normal" }, SMILE],
  ["bare offsets", "Normal vols (bp)\nExpiry,Tenor,-50,0,50\n1Y,5Y,103,100,102", {}, SMILE],
  ["offsets in percent", "Normal vols (bp)\nExpiry,Tenor,-0.5%,ATM,0.5%\n1Y,5Y,103,100,102", {}, SMILE],
  ["offsets beside a label", "Normal vols (bp)\nStructure,-50bp,ATM,50bp\n1Y x 5Y,103,100,102", {}, SMILE],
  ["differences from ATM", "Normal vols (bp)\nExpiry,Tenor,-50bp,ATM,50bp\n1Y,5Y,3,100,2", {}, SMILE],
  ["offsets down, under merged cells", "Normal vols (bp)\nExpiry,Strike offset (bp),5Y,10Y\n1Y,-50,103,\n,0,100,\n,50,102,", {}, SMILE],
  ["offsets in a list", "Expiry,Tenor,Strike,Normal vol\n1Y,5Y,ATM-50bp,103\n1Y,5Y,ATM,100\n1Y,5Y,ATM+50bp,102", {}, SMILE],
  ["offsets in a book", "type,expiry,tenor,Strike Spread,normalVolatility\nswaption,1Y,5Y,-0.005,103bp\nswaption,1Y,5Y,0,100bp\nswaption,1Y,5Y,0.005,102bp", {}, SMILE],
  ["an offset in the title", "Normal vols (bp), ATM+50\nExpiry,5Y,10Y\n1Y,102,", {}, [SMILE[1]]],
  ["a strike in the title", "Normal vols (bp), strike 3%\nExpiry,5Y,10Y\n1Y,103,", {}, [STRIKES[0]]],
  ["strikes below each row", "Normal vols (bp)\nExpiry,2Y,10Y\n1Y,108,95\nStrike,4.1,4\n5Y,99,88\nStrike,4.1,4", {}, MATRIX],
  ["comments with commas", `# normal vols, usd\n# expiry, tenor, vol, vol\n${list("expiry,tenor,atm_vol_bp,alpha", undefined, ",0.04")}`, {}, MATRIX],
  ["a book with much beside its quotes", "date,option_type,maturity_years,strike_offset_bp,strike_pct,moneyness,normal_vol_bp,premium_bp,model_vol_bp\n2025-03-13,cap,2y,-100,3,ITM,70,1,2\n2025-03-14,cap,2y,-100,3,ITM,88,1,2", {}, [CAPS[0]]],
  ["strikes across", "Normal vols (bp)\nExpiry,Tenor,3%,4%\n1Y,5Y,103,100", {}, STRIKES],
  ["strikes in a list", "Expiry,Tenor,Strike (%),Normal vol (bp)\n1Y,5Y,3,103\n1Y,5Y,4,100", {}, STRIKES],
  ["strikes by the user", "Normal vols (bp)\nExpiry,Tenor,-0.5%,3%\n1Y,5Y,,103", { columns: "3%=strike" }, [STRIKES[0]]],
  ["a cap surface with bare strikes", "Cap normal vols (bp), strikes in %\nTenor,3,4\n2Y,88,86", {}, CAPS],
  ["a cap surface with no title", "Maturity,0.03,0.04\n2Y,0.0088,0.0086", {}, CAPS],
  ["a cap surface with its strikes down", "Cap volatilities (bp)\nStrike,2Y,5Y\n3%,88,\n4%,86,", {}, CAPS],
  ["a cap surface as a list", "Maturity,Strike,Normal Vol\n2Y,3%,88\n2Y,4%,86", {}, CAPS],
  ["a cap surface with its ATM", "EURIBOR 6M caps, normal (bp)\n,ATM strike,ATM,-0.5%,3%\n2Y,2.1,80,70,88", {}, ["-0.005 norma 0.007", "0.03 norma 0.0088", "atm norma 0.008"].map((one) => `cap 6m 2y 2 ${one}`)],
  ["caps at the money", "Maturity,Cap vol (%)\n2Y,24", { volatility: "black" }, ["cap 3m 2y 4 atm black 0.24"]],
  ["a cap surface with its maturities last", "Cap normal vols (bp)\n4%,3%,Maturity\n86,88,2Y", {}, CAPS],
  ["caplets", "Caplet normal vols (bp)\nExpiry,3%,4%\n2Y,88,", {}, ["cap 24m 27m 4 0.03 norma 0.0088"]],
  ["a shift in the title", "Black vols (%) with a 200bp shift\nExpiry,2Y,5Y\n1Y,14.5,", {}, ["swaption 1y 2y 2 atm black 0.145 shift 0.02"]],
  ["a shift on a line of its own", "Type,Shifted lognormal\nShift,0.03\n\nExpiry,2Y,5Y\n1Y,14.5%,", {}, ["swaption 1y 2y 2 atm black 0.145 shift 0.03"]],
  ["a shift for each tenor", "SLN vols\nExpiry,2Y,5Y\nShift,1%,2%\n1Y,14.5%,14%", {}, ["swaption 1y 2y 2 atm black 0.145 shift 0.01", "swaption 1y 5y 2 atm black 0.14 shift 0.02"]],
  ["a shift in a column", "Expiry,Tenor,Vol (%),Shift (%)\n1Y,2Y,14.5,3", {}, ["swaption 1y 2y 2 atm black 0.145 shift 0.03"]],
  ["a shift in a book", "type,expiry,tenor,blackVolatility,shift\nswaption,1Y,2Y,14.5%,3%", {}, ["swaption 1y 2y 2 atm black 0.145 shift 0.03"]],
  ["a shift by the flag", "Shifted Black\nExpiry,2Y,5Y\n1Y,14.5%,", { shift: 0.01 }, ["swaption 1y 2y 2 atm black 0.145 shift 0.01"]],
])("%s", async (_, text, options, quotes) => {
  expect(await read(text, options)).toEqual(quotes);
});

// biome-ignore format: a table
test.each([
  ["a shift that is not given", `Shifted lognormal vols (%)\nExpiry,2Y,10Y\n${DOWN}`, "--shift"],
  ["premiums", `Forward premiums (bp)\nExpiry,2Y,10Y\n${DOWN}`, "must hold volatilities"],
  ["a list of prices", list("Expiry,Tenor,Premium"), "must be a book"],
  ["two matrices", `Normal vols\nExpiry,2Y,10Y\n${DOWN}\nATM+50\nExpiry,2Y,10Y\n1Y,110,97`, /line 7: 1yx2y has two different values/],
  ["differences with no ATM", "Normal vols (bp)\nExpiry,Tenor,-50,0,50\n1Y,5Y,3,0,-2", "add a column ATM"],
  ["an ATM column of strikes", "Cap normal vols (bp)\nMaturity,ATM,3%,4%\n2Y,3.9,88,86", "--columns ATM=ignore"],
  ["strikes that may be offsets", "Normal vols (bp)\nExpiry,Tenor,-0.5%,3%\n1Y,5Y,90,103", "=strike' or =offset"],
  ["shares of the forward", "Normal vols (bp)\nExpiry,Tenor,80%,100%,120%\n1Y,5Y,103,100,102", "absurd"],
  ["bare strikes in place of tenors", "Normal vols (bp)\nExpiry,1.50,2.00,2.50\n1Y,106,95,83", "need an expiry and a tenor"],
  ["a smile with no tenor", "Normal vols (bp)\nExpiry,3%,4%\n1Y,103,100", "need an expiry and a tenor"],
  ["decimals under percent", "Black vols (%)\nExpiry,2Y,10Y\n1Y,0.25,0.22", "--units"],
  ["Black figures called normal", "Normal vols\nExpiry,2Y,10Y\n1Y,45%,42%", "absurd"],
  ["months with no unit", "Normal vols\nExpiry,2Y,10Y\n3,108,95\n12,108,95\n60,99,88", "--term-unit"],
  ["axes that contradict the corner", "Normal vols\nTenor \\ Expiry,2Y,10Y\n1M,108,95", "--columns"],
  ["a curve", "Tenor,Zero rate\n1Y,4\n2Y,4.1", "not quotes"],
])("%s: refused", async (_, text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});
