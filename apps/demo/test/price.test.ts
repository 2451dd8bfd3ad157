import { execFileSync } from "node:child_process";
import { listModels, price, withValue } from "@x/pricers";
import { expect, test } from "vitest";
import { settled } from "../driver/site.js";
import { copied, expectSame, field, panel, ROOT, shownPrice, TENOR, tenorPrices, useSite } from "./page.js";

const open = useSite();
const models = listModels();
const first = (type) => models.find((model) => model.type === type).presets[0].request;
const VASICEK = first("vasicek");
const ENDLESS = { ...first("cir"), method: { type: "monte-carlo", paths: 1e9 } };

test("every preset of every model has the command line's price", async () => {
  const wanted = tenorPrices(models.flatMap(({ presets }) => presets.map(({ request }) => request)));
  const page = await open();
  for (const { type, title, presets } of models) {
    await field(page, "model.type").selectOption(type);
    expect(await page.locator("h1").textContent()).toBe(title);
    for (const { name } of presets) {
      await field(page, "preset.type").selectOption(name);
      expectSame(await shownPrice(page), wanted.shift().price);
    }
  }
  expect(wanted).toEqual([]);
});

test("every instrument opens on terms that price", async () => {
  const page = await open();
  const seen = new Set();
  for (const { type } of models) {
    await field(page, "model.type").selectOption(type);
    for (const name of await field(page, "instrument.type").locator("option").allTextContents()) {
      if (seen.has(name)) continue;
      seen.add(name);
      await field(page, "instrument.type").selectOption(name);
      expect(await shownPrice(page), name).not.toBe(0);
      expect(await field(page, "instrument.type").inputValue()).toBe(name);
    }
  }
  const all = models.flatMap(({ instruments, creditInstruments = [] }) => [...instruments, ...creditInstruments]);
  expect(seen.size).toBe(new Set(all.map((one) => one.type + JSON.stringify(one.variant))).size);
});

test("price, implied volatility and Greeks follow a slider that the keyboard moves", async () => {
  const page = await open({ request: VASICEK });
  await page.getByRole("slider", { name: "Volatility slider" }).press("End");
  await settled(page);
  const wanted = price({ ...withValue(VASICEK, "model.volatility", 0.03), greeks: true });
  expectSame(await shownPrice(page), wanted.price);
  expect(await panel(page, "Price").textContent()).toContain((1e4 * wanted.details.normalVolatility).toFixed(2));
  expect(await panel(page, "Greeks").textContent()).toContain(wanted.greeks.convexity.toPrecision(5));
});

test("a named method runs, with its settings", async () => {
  const page = await open({ request: VASICEK });
  await field(page, "method.type").selectOption("monte-carlo");
  await page.getByText("More fields").last().click();
  await field(page, "method.paths").fill("2000");
  const [wanted] = tenorPrices([{ ...VASICEK, method: { type: "monte-carlo", paths: 2000 } }]);
  expectSame(await shownPrice(page), wanted.price);
});

test("lists, matrices, variants of an object and curves can be edited", async () => {
  const page = await open({ request: first("gaussian-hjm") });
  const expectPriced = async () => {
    const request = JSON.parse(await copied(page, "JSON"));
    expectSame(await shownPrice(page), price({ ...request, greeks: false }).price);
    return request;
  };
  await page.getByText("+ Add factor").click();
  await field(page, "model.correlation[0][2]").fill("-25%");
  expect((await expectPriced()).model.correlation[2]).toEqual([-0.25, 0, 1]);
  await page.getByRole("button", { name: "Remove Factor 2" }).click();
  expect((await expectPriced()).model.correlation).toEqual([
    [1, -0.25],
    [-0.25, 1],
  ]);
  for (const type of ["discount", "zero", "par", "svensson", "quotes"]) {
    await field(page, "curve.type").selectOption(type);
    expect((await expectPriced()).curve.type).toBe(type);
  }
  await field(page, "model.type").selectOption("spread-sv");
  await field(page, "model.rates.type").selectOption("vasicek");
  await field(page, "model.variance.type").selectOption("constant");
  expect((await expectPriced()).model.variance).toEqual({ type: "constant", initial: 0.16 });
});

test("bad input is explained beside its field, and no price stays", async () => {
  const page = await open({ request: VASICEK });
  for (const [id, bad, good, words] of [
    ["model.volatility", "-1", "100bp", /-1/],
    ["model.rate", "four", "0.04", /must be a number/],
    ["model.meanReversion", "", "0.1", /missing/],
    ["instrument.expiry", "soon", "5y", /"soon"/],
    ["valuationDate", "2025-13-01", "", /2025-13-01/],
  ]) {
    await field(page, id).fill(bad);
    await settled(page);
    expect(await field(page, `${id}-fault`).textContent()).toMatch(words);
    expect(await field(page, id).getAttribute("aria-invalid")).toBe("true");
    expect(await page.locator("#price").count()).toBe(0);
    await field(page, id).fill(good);
    expectSame(await shownPrice(page), price(VASICEK).price);
  }
});

test("long work can be cancelled, and gives way to a newer request", async () => {
  const page = await open({ request: ENDLESS, wait: false });
  await panel(page, "Price").getByRole("progressbar").waitFor();
  await panel(page, "Price").getByRole("button", { name: "Cancel" }).click();
  await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(0);
  await page.getByRole("button", { name: "Run again" }).click();
  await panel(page, "Price").getByRole("progressbar").waitFor();
  await field(page, "method.type").selectOption("auto");
  expectSame(await shownPrice(page), price(first("cir")).price);
});

test("answers come in the order of their requests", async () => {
  const page = await open({ request: first("fong-vasicek") });
  const shown = await page.evaluate(async () => {
    const prices = [];
    const output = document.getElementById("price");
    new MutationObserver(() => prices.push(Number(output.dataset.value))).observe(output, {
      attributeFilter: ["data-value"],
    });
    const input = document.getElementById("instrument.fixedRate");
    for (let points = 390; points >= 100; points -= 10) {
      input.value = `${points}bp`;
      input.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise((resolve) => setTimeout(resolve));
    }
    while (document.querySelector('[aria-busy="true"]')) await new Promise(requestAnimationFrame);
    return prices;
  });
  // A payer swaption gains as its strike falls.
  expect(shown).toEqual(shown.toSorted((a, b) => a - b));
  expectSame(shown.at(-1), price(withValue(first("fong-vasicek"), "instrument.fixedRate", 0.01)).price);
});

test("the copied JSON, command and TypeScript give the price that is shown", async () => {
  const page = await open({ request: { ...VASICEK, id: "it's $HOME\nREQUEST" } });
  const shown = await shownPrice(page);
  expectSame(tenorPrices([JSON.parse(await copied(page, "JSON"))])[0].price, shown);
  const script = `tenor() { "${process.execPath}" "${TENOR}" "$@" --format json; }\n${await copied(page, "Command")}`;
  const [row] = JSON.parse(execFileSync("sh", ["-c", script], { encoding: "utf8" }));
  expect(row.id).toBe("it's $HOME\nREQUEST");
  expectSame(row.price, shown);
  const input = await copied(page, "TypeScript");
  const printed = execFileSync(process.execPath, ["--input-type=module"], {
    cwd: `${ROOT}/apps/demo`,
    input,
    encoding: "utf8",
    env: {},
  });
  expectSame(Number(/price: ([\d.]+)/.exec(printed)[1]), shown);
});
