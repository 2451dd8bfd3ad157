import { expect, test } from "vitest";
import { read, tenor, write } from "./tenor.js";

const RATES = "--curve examples/sofr-swaps.csv";
const MARKET = `${RATES} --credit-curve examples/cds-spreads.csv`;

test("curve gives back the spreads, and its JSON and its CSV are read again", () => {
  const rows =
    tenor(`curve examples/cds-spreads.csv#acme ${RATES} --output acme.csv`) && read("acme.csv").trim().split("\n");
  expect(rows[0]).toBe("name,term,maturity,years,spread,hazard rate,survival,recovery");
  const [, , maturity, years, spread, hazard, survival] = rows[1].split(",");
  expect([maturity, rows.length]).toEqual(["2025-12-20", 6]);
  expect(Number(spread)).toBeCloseTo(0.0022, 15);
  expect(Number(survival)).toBeCloseTo(Math.exp(-hazard * years), 15);
  tenor(`curve examples/cds-spreads.csv#acme ${RATES} --output acme.json --plot acme.svg`);
  expect(read("acme.svg")).toContain("hazard rate (");
  const tables = ["acme.json", "acme.csv", "examples/cds-spreads.csv#Acme"].map(
    (file) => tenor(`curve ${RATES} ${file}`).stdout,
  );
  expect(tables).toEqual(Array(3).fill(expect.stringMatching(/5y +2029-12-20 +4.8603 +63.0000 +1.6576/)));
});

test("a book's table sums cs01 and the jump to default by name", () => {
  write("hazard.json", JSON.stringify({ type: "lognormal-hazard", volatility: 0.5 }));
  const call = `price examples/cds-book.csv ${MARKET} --model hazard.json --greeks`;
  const acme = tenor(`${call} --format json`)
    .json()
    .filter(({ creditName }) => creditName === "Acme");
  const [, ...shown] = /^Acme +(\S+) +(\S+)$/m.exec(tenor(call).stdout);
  for (const [k, greek] of ["cs01", "jumpToDefault"].entries())
    expect(shown[k].replaceAll(",", "") / acme.reduce((sum, { greeks }) => sum + greeks[greek], 0)).toBeCloseTo(1, 5);
  expect(acme).toHaveLength(3);
});

test("each mistake fails its own rows", () => {
  const spreads = ["Good,60,120,0.4", "Unit,0.006,0.012,0.4", "Forty,60,120,40", "Falling,500,50,0.4"];
  write("spreads.csv", `name,1y (bp),5y (bp),recovery\n${spreads.join("\n")}\n`);
  const rows = ["Good,1%", "Unit,1%", "Forty,1%", "Falling,1%", "Goof,1%", "Good,100"].map(
    (cells) => `cds,buyer,5y,${cells}`,
  );
  write("swaps.csv", `type,side,maturity,name,coupon\n${rows.join("\n")}\n`);
  const run = tenor(`price swaps.csv ${RATES} --credit-curve spreads.csv --format json`);
  expect(run.status).toBe(1);
  expect(run.json().map(({ details, failure }) => failure?.message ?? details.parSpread)).toEqual([
    expect.closeTo(0.012, 14),
    ...[
      /spread 0.006 for the term 1y can hardly be in bp/,
      /recovery 40 must be written 40% or 0.4/,
      /term 5y, which needs a negative hazard rate.*"Falling"/,
      /no credit curve has the name "Goof"; the nearest are "Good"/,
      /write 100bp/,
    ].map((message) => expect.stringMatching(message)),
  ]);
});

test("calibrate finds an ORE file's index options with their curves, and draws a smile for each expiry", () => {
  const volatility = (strike) => 0.4 + 0.002 * (strike - 60);
  const options = ["2025-04-16", "2025-08-20"].flatMap((expiry) =>
    [50, 55, 60, 70, 80, 120].map(
      (strike) => `INDEX_CDS_OPTION/RATE_LNVOL/IG/5Y/${expiry}/${strike},${volatility(strike)}`,
    ),
  );
  const curves = [
    "IR_SWAP/RATE/EUR/ESTER/2D/1D/5Y,0.02",
    "IR_SWAP/RATE/USD/SOFR/2D/1D/5Y,0.04",
    "CDS/CREDIT_SPREAD/IG/SNRFOR/USD/5Y,0.006",
  ];
  write("index.csv", [...curves, ...options].map((line) => `2025-02-10,${line}\n`).join(""));
  const narrow = "--strikes 50bp:100bp --strike-step 10bp --starts 1";
  const run = tenor(
    `calibrate index.csv --model examples/models/spread-sv.json ${narrow} --plot smile.svg --output fit.json`,
  );
  const fit = JSON.parse(read("fit.json"));
  expect(run.stderr).toMatch(/curve of SOFR/);
  expect(fit.quotes).toHaveLength(8);
  expect(fit.rmsError).toBeLessThan(0.005);
  expect(read("smile.svg").match(/<polyline/g)).toHaveLength(2);
  write("option.csv", "type,name,side,expiry,maturity,strike\ncds-option,IG,receiver,2025-08-20,5y,80bp\n");
  const [{ details }] = tenor("price option.csv --market index.csv --model fit.json --format json").json();
  expect(details.blackVolatility).toBeCloseTo(fit.quotes[7].fitted, 5);
});
