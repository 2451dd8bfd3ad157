import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { FIRST_LOAD_KILOBYTES, loadOf } from "../driver/first-load.js";
import { settled } from "../driver/site.js";
import { charted, downloaded, drop, example, go, panel, ROOT, tenor, useSite } from "./page.js";

const open = useSite();
const folder = mkdtempSync(path.join(tmpdir(), "tenor-demo-"));
afterAll(() => rmSync(folder, { recursive: true }));

const SAMPLE = ["price", "examples/sofr-book.csv", "--market", "examples/market.csv", "--format", "csv"];
const GAUSSIAN = "#view=market&fit=gaussian";
const rowsOf = (csv) =>
  csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
const errors = (page) =>
  page.locator(".fits [data-value]").evaluateAll((all) => all.map((one) => Number(one.dataset.value)));
const stat = (page, name) =>
  page
    .locator(".stats div")
    .filter({ has: page.getByText(name, { exact: true }) })
    .locator("dd")
    .evaluate((dd) => Number(dd.firstChild.textContent.replaceAll(",", "").replace("−", "-")));
const cellsOf = (page, name) => panel(page, name).locator('[aria-label="text"] text').allTextContents();

/** Node and Chromium round differently, and a Greek that is a difference of prices magnifies that. */
function expectSameCsv(found, wanted) {
  const cells = (csv, figure) =>
    rowsOf(csv).map((row) => row.map((cell) => (Number.isNaN(Number(cell || "x")) ? cell : figure(Number(cell)))));
  const near = (value) => expect.closeTo(value, -Math.log10(1e-3 + 1e-6 * Math.abs(value)));
  expect(cells(found, Number)).toEqual(cells(wanted, near));
}

test("the page opens on the sample's market day, within its first load, and agrees with the command line", async () => {
  const sent = [];
  const page = await open({ hash: "", onRequest: (request) => sent.push(request) });
  expect(loadOf(sent.map((request) => request.url())).first).toBeLessThan(FIRST_LOAD_KILOBYTES);
  expect(await page.locator(".heading").textContent()).toMatch(/^SOFR on 2025-02-10.*made up/);
  expect(await charted(page)).toEqual([
    "Market beside model",
    "Residuals",
    "Yield curve",
    "DV01 by pillar",
    "Vega by expiry and tenor",
    "Exercise boundary",
  ]);
  const [gaussian, usv] = await errors(page);
  expect(usv).toBeLessThan(gaussian / 3);
  const residuals = rowsOf(await downloaded(page, "Download residuals"))
    .slice(1)
    .map((row) => Number(row[3]));
  expect(Math.hypot(...residuals) / Math.sqrt(residuals.length)).toBeCloseTo(usv, 12);
  expect(await cellsOf(page, "Residuals")).toHaveLength(20);

  const model = path.join(folder, "usv.json");
  writeFileSync(model, await downloaded(page, "Download model"));
  const prices = await downloaded(page, "Download prices on the fit");
  expectSameCsv(prices, tenor([...SAMPLE, "--model", model]));
  const total = rowsOf(prices)
    .slice(1)
    .reduce((sum, row) => sum + Number(row[1]), 0);
  expect(await stat(page, "Total on the fit")).toBe(Math.round(total));
  expectSameCsv(await downloaded(page, "Download risk at the quotes"), tenor([...SAMPLE, "--greeks"]));
  const vegas = (await cellsOf(page, "Vega by expiry and tenor")).map((text) =>
    Number(text.replace(",", "").replace("−", "-")),
  );
  expect(Math.abs(vegas.reduce((sum, vega) => sum + vega) - (await stat(page, "Vega")))).toBeLessThan(vegas.length / 2);
});

test("the keyboard stops a fit, switches the model and reaches the credit view", async () => {
  const page = await open({ hash: GAUSSIAN });
  const tabTo = async (target) => {
    await target.waitFor();
    for (let presses = 0; !(await target.evaluate((one) => one === document.activeElement)); presses++) {
      expect(presses).toBeLessThan(60);
      await page.keyboard.press("Tab");
    }
  };
  const press = async (target) => {
    await tabTo(target);
    await page.keyboard.press("Enter");
  };
  const before = await cellsOf(page, "Residuals");
  const dv01 = () => panel(page, "DV01 by pillar").locator(".caption").textContent();
  const atQuotes = await dv01();
  await press(page.getByRole("button", { name: "On the fit", exact: true }));
  await settled(page);
  expect(await dv01()).toMatch(/for 7 trades$/);
  expect(await dv01()).not.toBe(atQuotes);
  await page.getByRole("button", { name: "At the quotes", exact: true }).press("Enter");
  await press(page.getByRole("button", { name: /^USV/ }));
  await expect.poll(() => cellsOf(page, "Residuals"), { timeout: 60_000 }).not.toEqual(before);
  await expect.poll(() => page.url(), { timeout: 60_000 }).toMatch(/#view=market&fit=usv$/);

  // With its code held back, a fit cannot end before it is stopped.
  await page.context().route("**/fit-*.js", () => {});
  await page.reload();
  const fitting = panel(page, "Market beside model");
  await fitting.getByRole("progressbar").waitFor();
  await press(fitting.getByRole("button", { name: "Cancel" }));
  await fitting.getByRole("button", { name: /^USV.*Stopped/ }).waitFor();
  await page.context().unrouteAll({ behavior: "ignoreErrors" });

  await press(page.getByRole("link", { name: "Credit" }));
  await settled(page);
  expect(await charted(page)).toEqual(["Default swap curve", "Option smile"]);
  expect(await stat(page, "Spread with stochastic volatility")).toBeLessThan(0.2);
  const spreads = rowsOf(await downloaded(page, "Download curve"))
    .slice(1)
    .map((row) => 1e4 * row[3]);
  expect(spreads).toEqual([22, 41, 63, 80, 95].map((quote) => expect.closeTo(quote, 6)));
});

test("dropped tables replace the sample, stay in the browser, and their text stays text", async () => {
  const sent = [];
  const page = await open({ hash: GAUSSIAN, wait: false, onRequest: (request) => sent.push(request) });
  const tables = ["sofr-swaps.csv", "sofr-volatilities.csv", "sofr-caps.csv"];
  await page.locator("input[type=file]").setInputFiles(tables.map((name) => `${ROOT}/examples/${name}`));
  await settled(page);
  expect(await page.locator("main > .warning").textContent()).toBe("Still from the made-up sample: book.");
  expect(await panel(page, "In use").textContent()).toMatch(/Swaptions20 quotes from sofr-volatilities.csv/);
  const markup = "<img src=x onerror=alert(1)>";
  const book = `${example("sofr-book.csv").replace("bermudan-10nc1", markup)}=1+1,swap,SOFR,payer,,,soon,4%,,,,,,,1\n`;
  await drop(page, undefined, "<b>book</b>.csv", book);
  expect(await page.locator("main > .warning").count()).toBe(0);
  expect(await panel(page, "What was read").textContent()).toContain("<b>book</b>.csv");
  expect(await page.getByLabel("Trade", { exact: true }).textContent()).toContain(markup);
  expect(await page.locator("main img, aside img, aside b").count()).toBe(0);
  expect(await page.locator("tr.failed").textContent()).toMatch(/^=1\+1.*line 9.*"soon"/);
  const flags = ["--curve", "--volatilities", "--volatilities"].flatMap((flag, i) => [flag, `examples/${tables[i]}`]);
  expectSameCsv(
    await downloaded(page, "Download risk at the quotes"),
    tenor(["price", "-", ...flags, "--greeks", "--format", "csv"], book),
  );
  expect(await charted(page)).toHaveLength(6);
  expect(sent.filter((request) => request.method() !== "GET" || request.url().includes("?"))).toEqual([]);
});

test("on a phone the market day fits, and a file that cannot be read is explained", async () => {
  const page = await open({ hash: GAUSSIAN, viewport: { width: 360, height: 740 }, hasTouch: true });
  const overflow = () =>
    page.evaluate(() =>
      [document.documentElement, document.querySelector("nav")].map((box) => box.scrollWidth - box.clientWidth),
    );
  expect(await overflow()).toEqual([0, 0]);
  await go(page, "Credit");
  expect(await overflow()).toEqual([0, 0]);
  await page.getByLabel("Name").selectOption("Borealis");
  await drop(page, undefined, "noise.csv", Buffer.from([0, 159, 146, 150, 0, 1, 2]));
  expect(await page.locator("main > .failure").textContent()).toContain("noise.csv");
  await page.getByRole("button", { name: /Show files.*Check the files/ }).tap();
  await page.getByRole("button", { name: "Back to the sample" }).tap();
  expect(await page.locator(".failure").count()).toBe(0);
});
