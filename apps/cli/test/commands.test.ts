import { readFileSync } from "node:fs";
import path from "node:path";
import { listModels, price, withValue } from "@x/pricers";
import { expect, test } from "vitest";
import { ORE } from "../../../packages/market-data/test/files.js";
import { ROOT, read, tenor, write } from "./tenor.js";

const [SWAPTION] = JSON.parse(read("examples/requests.json"));

test.each(["price", "curve", "compare", "grid", "strikes", "density", "calibrate", "estimate", "models"])(
  "the examples in the help of %s run",
  (command) => {
    const examples = [...tenor(`${command} --help`).stdout.matchAll(/^ {2}tenor (.*)$/gm)];
    expect(examples.length).toBeGreaterThan(0);
    for (const [, call] of examples) expect(tenor(call).status, call).toBe(0);
  },
);

test("every model is listed, and has an example that is valid", () => {
  const listing = tenor("models").stdout;
  for (const { type, presets } of listModels()) {
    expect(listing).toContain(`${type}: `);
    expect(
      price({ ...presets[0].request, model: JSON.parse(read(`examples/models/${type}.json`)) }).price,
    ).toBeGreaterThan(0);
  }
});

test("compare runs each method, and gives its distance from auto", () => {
  const rows = tenor("compare - --paths 2000 --format json", JSON.stringify(SWAPTION)).json();
  const duration = price({ ...SWAPTION, method: { type: "stochastic-duration" } }).price;
  expect(rows.find(({ asked }) => asked === "stochastic-duration")).toMatchObject({
    price: duration,
    distance: duration - price(SWAPTION).price,
  });
});

test("a curve as CSV reads back as itself", () => {
  const { stdout } = tenor("curve examples/treasury-par-yields.csv --format csv");
  const factors = stdout
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => Number(line.split(",")[1]));
  expect(tenor("curve - --format json", stdout).json().factors).toEqual(factors);
});

test("a grid prices each point, and draws lines or a map", () => {
  const call = "grid - --vary fixedRate=3%:5%:3 --plot g.svg --format json --vary factors[0].volatility=0:0.02";
  const input = JSON.stringify({ ...SWAPTION, id: "<b>" });
  const points = tenor(`${call}:5`, input).json();
  expect(points[13].at).toEqual({ "instrument.fixedRate": 0.05, "model.factors[0].volatility": 0.015 });
  expect(points[13].price).toBe(
    price(Object.entries(points[13].at).reduce((one, [at, value]) => withValue(one, at, value), SWAPTION)).price,
  );
  expect(read("g.svg").match(/<path d="M[\d. ]+h0(L[\d. ]+){2}"/g)).toHaveLength(5);
  expect(tenor(`${call}:9 --value dv01`, input).json()[0].greeks.dv01).toBeLessThan(0);
  expect(read("g.svg")).toMatch(/dv01 of &#60;b&#62;[\s\S]*rgb\(/);
  expect(read("g.svg")).not.toContain("NaN");
});

test("a file of ORE quotes is its own curve, and a fit that is cut short exits with 1", () => {
  write("ore.txt", ORE);
  const call = "calibrate ore.txt --model examples/models/vasicek.json --format json";
  const fit = tenor(`${call} --fix meanReversion=0.03 --projection-curve ore.txt#EUR-6M`).json();
  expect(fit).toMatchObject({
    converged: true,
    model: { meanReversion: 0.03 },
    quotes: [{ id: "5yx5y", fitted: expect.closeTo(0.0074, 8) }],
  });
  expect(tenor(`${call} --bound volatility=2%: --fix meanReversion`).json().model.volatility).toBe(0.02);
  const short =
    "calibrate examples/swaption-volatilities.csv --model examples/models/gaussian-hjm.json --starts 1 --iterations 1";
  expect(tenor(`${short} --curve examples/treasury-par-yields.csv`)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("Did not converge"),
  });
});

test("an estimate goes straight into price", () => {
  expect(tenor("estimate examples/simulated-short-rate.csv --model cir --output cir.json").stderr).toContain(
    "real-world",
  );
  expect(tenor("price examples/book.csv --model cir.json").status).toBe(0);
});

test("the walkthrough ends in a hedged book", () => {
  const page = readFileSync(path.join(ROOT, "docs/walkthrough.md"), "utf8");
  const hedge = page.match(/^tenor (hedge .*)$/m)[1];
  expect(tenor(hedge).status).toBe(0);
  const risk = (book) => tenor(`price ${book} --market examples/market.csv --greeks --format json`).json();
  const largestBucket = (rows) => {
    const buckets = rows[0].greeks.dv01ByPillar.map((_, i) =>
      rows.reduce((sum, { greeks }) => sum + greeks.dv01ByPillar[i].dv01, 0),
    );
    return Math.max(...buckets.map(Math.abs));
  };
  const book = risk("examples/sofr-book.csv");
  expect(largestBucket(book)).toBeGreaterThan(6000);
  expect(largestBucket([...book, ...risk("hedges.csv")])).toBeLessThan(5);
});
