// What the browser tests share: one site for a file, and a fresh page for a test, which must log no error.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { provideProgram } from "../../../tooling/build/src/programs.js";
import { linkTo, openSite, type Site, settled } from "../driver/site.js";

// Before any test starts, so that an installation does not count against its time.
provideProgram("chromium");

export const ROOT = path.resolve(import.meta.dirname, "../../..");
export const TENOR = path.join(ROOT, "apps/cli/bin/tenor.js");

/** What the command line prints. It exits with 1 when a row fails. */
export function tenor(args, input) {
  try {
    return execFileSync(process.execPath, [TENOR, ...args], { cwd: ROOT, input, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    if (error.status === 1) return error.stdout;
    throw error;
  }
}

export function tenorPrices(requests) {
  return JSON.parse(tenor(["price", "-", "--format", "json"], JSON.stringify(requests)));
}

/** Node and Chromium may round their elementary functions differently. */
export function expectSame(found, wanted) {
  expect(Math.abs(found - wanted)).toBeLessThanOrEqual(1e-10 * Math.abs(wanted));
}

export function useSite() {
  let site: Site;
  let contexts = [];
  let faults = [];
  beforeAll(async () => {
    site = await openSite();
  });
  afterAll(() => site?.close());
  afterEach(async () => {
    const seen = faults;
    await Promise.all(contexts.map((context) => context.close()));
    [contexts, faults] = [[], []];
    expect(seen).toEqual([]);
  });
  return async function open({ view = "price", request, hash, url, wait = true, onRequest, ...options } = {}) {
    const context = await site.browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
    contexts.push(context);
    context.setDefaultTimeout(100_000);
    context.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
    context.on("weberror", (error) => faults.push(error.error().stack));
    context.on("request", (sent) => sent.url().includes(site.url) || faults.push(`outside request: ${sent.url()}`));
    context.on("request", (sent) => onRequest?.(sent));
    const page = await context.newPage();
    await page.goto(url ?? (hash !== undefined ? site.url + hash : linkTo(site, view, request)));
    if (wait) await settled(page);
    return page;
  };
}

export const field = (page, id) => page.locator(`[id="${id}"]`);
export const panel = (page, name) => page.getByRole("region", { name, exact: true });

/** Waits for the price alone, and not for the Greeks or the charts. */
export async function shownPrice(page) {
  await page.waitForFunction(() => document.querySelector('[aria-label="Price"][aria-busy="false"]'));
  expect(await page.locator(".fault").allTextContents()).toEqual([]);
  return Number(await page.locator("#price").getAttribute("data-value"));
}

export async function copied(page, name) {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await page.getByRole("button", { name: `Copy ${name}` }).click();
  const read = () => page.evaluate(() => navigator.clipboard.readText());
  await expect.poll(read, { timeout: 60_000 }).not.toBe("");
  return read();
}

/** With no zone, the file is dropped on the results. */
export async function drop(page, zone, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await (zone ? panel(page, `${zone} file`) : page.locator("main")).dispatchEvent("drop", { dataTransfer });
  await settled(page);
}

export const example = (name) => readFileSync(`${ROOT}/examples/${name}`, "utf8");

export const go = async (page, view) => {
  await page.getByRole("link", { name: view }).click();
  await settled(page);
};

export async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  return readFileSync(await download.path(), "utf8");
}

/** The panels that hold a chart. Every chart must have drawn data, and two labelled axes. */
export async function charted(page) {
  expect(await page.locator(".failure, .fault").allTextContents()).toEqual([]);
  const charts = await page.locator(".chart").evaluateAll((boxes) =>
    boxes.map((box) => ({
      title: box.closest(".panel").getAttribute("aria-label"),
      labels: box.querySelectorAll('[aria-label$="-axis label"] text').length,
      marks: box.querySelectorAll('[aria-label="line"] path[d*="L"], [aria-label="rule"] line, circle, rect').length,
      isSound: !/NaN|undefined/.test(box.innerHTML),
    })),
  );
  expect(charts.filter(({ labels, marks, isSound }) => labels !== 2 || marks === 0 || !isSound)).toEqual([]);
  return [...new Set(charts.map(({ title }) => title))];
}
