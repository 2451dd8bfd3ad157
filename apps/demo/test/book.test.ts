import { listModels } from "@x/pricers";
import { expect, test } from "vitest";
import { workbook } from "../../../packages/market-data/test/files.js";
import { settled } from "../driver/site.js";
import { copied, downloaded, drop, example, expectSame, field, panel, tenor, useSite } from "./page.js";

const open = useSite();
const TREASURY = "treasury-par-yields.csv";
const MARKET = ["--model", "examples/models/gaussian-hjm.json", "--curve", `examples/${TREASURY}`];
const request = {
  ...listModels().find(({ type }) => type === "gaussian-hjm").presets[0].request,
  model: JSON.parse(example("models/gaussian-hjm.json")),
};

test("a dropped Treasury file and book give the command line's CSV, with bad rows marked", async () => {
  const book = `${example("book.csv")}<b>bold</b>,zero-bond,,,,,,,,soon,,,,,1\n=1+1,swoption,,,,,,,,1y,,,,,1\n`;
  const page = await open({ view: "book", request });
  await drop(page, "Curve", TREASURY, example(TREASURY));
  expect(await panel(page, "Curve file").textContent()).toMatch(/US Treasury.*2025-04-14/);
  await drop(page, "Book", "book.csv", book);
  expect(await page.locator("tr.failed th").allTextContents()).toEqual(["<b>bold</b>", "=1+1"]);
  expect(await page.locator("tr.failed").first().textContent()).toMatch(/line 10.*"soon"/);
  const found = (await downloaded(page, "Download CSV")).trim().split("\n");
  const wanted = tenor(["price", "-", ...MARKET, "--format", "csv"], book)
    .trim()
    .split("\n");
  expect([found.length, found[0], ...found.slice(9)]).toEqual([11, wanted[0], ...wanted.slice(9)]);
  for (let i = 1; i < 9; i++) expectSame(Number(found[i].split(",")[1]), Number(wanted[i].split(",")[1]));
  await page.getByLabel("Only bad rows").check();
  expect(await page.locator("tbody tr").count()).toBe(2);
});

test("calibration to dropped quotes finds the command line's fit, which can then be used", async () => {
  const quotes = "swaption-volatilities.csv";
  const page = await open({ view: "book", request });
  await drop(page, "Curve", TREASURY, example(TREASURY));
  await drop(page, "Quotes", quotes, example(quotes));
  await page.getByRole("button", { name: "Calibrate" }).click();
  const fit = JSON.parse(await downloaded(page, "Download the fit"));
  const wanted = JSON.parse(tenor(["calibrate", `examples/${quotes}`, ...MARKET, "--format", "json"]));
  expect(fit.rmsError / wanted.rmsError).toBeCloseTo(1, 4);
  await page.getByRole("button", { name: "Use the fitted model" }).click();
  expect(Number(await field(page, "model.factors[0].volatility").inputValue())).toBe(fit.model.factors[0].volatility);
  await field(page, "model.factors[0].decay").fill("0.3");
  await page.getByLabel("Fix Factor 1 decay").check();
  await page.getByRole("button", { name: "Calibrate" }).click();
  const { parameters } = JSON.parse(await downloaded(page, "Download the fit"));
  expect(parameters[1]).toMatchObject({ path: "factors[0].decay", value: 0.3, status: "fixed" });
});

test("a file that cannot be read is explained, and an option settles one that is unclear", async () => {
  const page = await open({ view: "book", request });
  await drop(page, "Curve", "<i>noise</i>.csv", Buffer.from([0, 159, 146, 150, 0, 1, 2]));
  expect(await panel(page, "Curve file").locator(".failure").textContent()).toContain("<i>noise</i>.csv");
  await drop(page, "Book", "empty.csv", "");
  expect(await panel(page, "Prices").locator(".failure").textContent()).toContain("empty.csv");
  await drop(page, "Curve", TREASURY, example(TREASURY));
  await page.getByText("Options for a file").click();
  await page.getByLabel("--date", { exact: true }).fill("2025-04-09");
  await settled(page);
  expect(JSON.parse(await copied(page, "JSON")).valuationDate).toBe("2025-04-09");
});

test("a link brings back the examples on the same curve", async () => {
  const page = await open({ view: "book" });
  await page.getByRole("button", { name: "Open the examples" }).click();
  await settled(page);
  const other = await open({ url: await copied(page, "Link") });
  expect(await other.locator("tbody tr").count()).toBe(8);
  expect(await other.locator("tbody").textContent()).toBe(await page.locator("tbody").textContent());
});

test("a workbook is read, and a long book is shown a page at a time", async () => {
  const rows = Array.from({ length: 130 }, (_, i) => `bond-${i + 1},zero-bond,${i + 1}m`);
  const page = await open({ view: "book", request });
  await drop(page, "Book", "book.xlsx", workbook(["id,type,maturity", ...rows].join("\n")));
  await page.getByRole("button", { name: "Next" }).click();
  expect(await page.locator("tbody th").allTextContents()).toEqual(rows.slice(100).map((row) => row.split(",")[0]));
  expectSame(
    Number(await page.locator("td[data-value]").first().getAttribute("data-value")),
    Math.exp((-0.04 * 101) / 12),
  );
});
