import { price } from "@x/pricers";
import { expect, test } from "vitest";
import { read, tenor, write } from "./tenor.js";

const [, BOND_CALL] = JSON.parse(read("examples/requests.json"));
const STRIKES = "strikes examples/requests.json --id bond-call --strikes";

/** The trapezoid rule over the lines of a CSV of values and densities. */
function moment(csv, power) {
  const rows = csv
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
  return rows.reduce((sum, [x, density]) => sum + (rows[1][0] - rows[0][0]) * x ** power * density, 0);
}

test("a ladder of strikes takes the fractional FFT, has the closed form's prices, and is drawn", () => {
  const rows = tenor(`${STRIKES} 0.8:0.88:9 --format json --plot strip.svg`).json();
  expect(rows).toHaveLength(9);
  for (const { strike, method, price: found } of rows) {
    expect(method).toBe("frft");
    expect(found).toBeCloseTo(price({ ...BOND_CALL, instrument: { ...BOND_CALL.instrument, strike } }).price, 8);
  }
  expect(read("strip.svg")).toMatch(/price of bond-call[\s\S]*<path d="M[\d. ]+h0(L[\d. ]+){8}"/);
});

test("the density of the average variance has the mean of the variance's own path", () => {
  const variance = { type: "cir", initial: 0.1, meanReversion: 2, longRun: 0.2, volatility: 0.3 };
  write("sv.json", JSON.stringify({ type: "spread-sv", spread: 0.02, variance, rates: { type: "constant", rate: 0 } }));
  const { stdout } = tenor("density --model sv.json --years 2 --format csv --plot density.svg");
  expect(moment(stdout, 0)).toBeCloseTo(1, 3);
  expect(moment(stdout, 1)).toBeCloseTo(0.2 - (0.1 * (1 - Math.exp(-4))) / 4, 3);
  expect(read("density.svg")).toContain("2-year average variance");
});

test("the density of a bond has its forward price as its mean", () => {
  const { stdout } = tenor("density examples/requests.json --id bond-call --of bond --format csv");
  expect(moment(stdout, 1)).toBeCloseTo(price(BOND_CALL).details.forwardPrice, 3);
});

test("a model's own curve has its bond prices, is drawn, and can be given back as a curve", () => {
  const call = "curve --model examples/models/cir.json --years 12";
  const model = JSON.parse(read("examples/models/cir.json"));
  const [maturity, factor] = tenor(`${call} --format csv --plot own.svg`).stdout.trim().split("\n").at(-1).split(",");
  const instrument = { type: "zero-bond", maturity: 12 };
  expect([Number(maturity), Number(factor)]).toEqual([12, expect.closeTo(price({ model, instrument }).price, 14)]);
  expect(read("own.svg")).toMatch(/yield curve of cir[\s\S]*>zero<[\s\S]*>forward</);
  const curve = tenor(`${call} --format json`).json();
  expect(price({ ...BOND_CALL, model, curve }).price).toBeCloseTo(price({ ...BOND_CALL, model }).price, 12);
});

test("a grid says once what it warns of at every point", () => {
  const input = JSON.stringify({ ...BOND_CALL, method: { type: "edgeworth", order: 2 } });
  const call = "grid - --vary strike=0.82:0.86:21";
  const errors = tenor(`${call} --format json`, input)
    .json()
    .map(({ error }) => error);
  const [least, most] = [Math.min(...errors), Math.max(...errors)].map((error) => error.toExponential(1));
  expect(tenor(call, input).stdout.match(/^warning \d+: The error.*/gm)).toEqual([
    expect.stringContaining(`${least} to ${most} per unit of notional`),
  ]);
});

test("an estimate of spread-sv lists the fields of its variance, and prices", () => {
  // Calm and wild years take turns.
  let [seed, spread] = [1, 2];
  const lines = Array.from({ length: 600 }, (_, i) => {
    seed = (16807 * seed) % 2147483647;
    spread *= Math.exp((seed / 2147483647 - 0.5) * 0.1 * Math.exp(Math.sin(i / 20)));
    return `${new Date(Date.UTC(2010, 0, 1 + 7 * i)).toJSON().slice(0, 10)},${spread}\n`;
  });
  write("spread.csv", `date,spread (%)\n${lines.join("")}`);
  const call = "estimate spread.csv --model spread-sv --variance cir";
  expect(tenor(call).stdout).toMatch(/^variance\.initial +[\d.]+ +[\d.]+ +filtered.*\nvariance\.meanReversion/m);
  const { model } = tenor(`${call} --format json`).json();
  const instrument = { type: "spread-option", right: "call", expiry: 1, strike: model.spread };
  expect(price({ model, instrument }).price).toBeGreaterThan(0);
});

test.each([
  [`${STRIKES} 0.8:0.9`, "--strikes takes FROM:TO:COUNT"],
  [`${STRIKES} 0:1:5`, "--strikes: FROM must be a positive number"],
  [`${STRIKES} 0.8,0.9 --plot strip.png`, "must end in .svg"],
  ["strikes examples/requests.json --id 5y-into-5y --strikes 3%,4%", "tenor grid prices any strikes"],
  ["curve --model examples/models/usv.json", "usv has no curve of its own"],
  ["curve examples/treasury-par-yields.csv --model examples/models/cir.json", "give either a curve file"],
  ["price examples/requests.json --variable last", "--variable must be"],
  ["density --model examples/models/usv.json", "or --model and --years"],
  ["density examples/requests.json --years 1", "--years cannot go with a file"],
])("%s is refused", (call, message) => {
  expect(tenor(call)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
