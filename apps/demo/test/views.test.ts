import { listModels, price } from "@x/pricers";
import { expect, test } from "vitest";
import { settled } from "../driver/site.js";
import { charted, copied, expectSame, field, go, panel, shownPrice, tenorPrices, useSite } from "./page.js";

const open = useSite();
const models = listModels();
const first = (type) => models.find((model) => model.type === type).presets[0].request;

test("Explore draws every model", async () => {
  const page = await open({ view: "explore" });
  for (const { type, instruments, presets } of models) {
    await field(page, "model.type").selectOption(type);
    await settled(page);
    const hasSmile = price(presets[0].request).details.blackVolatility !== undefined;
    const hasSwaptions = instruments.some((one) => one.type === "swaption");
    const wanted = [
      "Yield curve",
      hasSmile && "Volatility smile",
      hasSwaptions && "Swaption volatilities",
      "Profile",
      // A quoted volatility is no law of motion.
      !["bachelier", "black"].includes(type) && "Sample paths",
    ];
    expect(await charted(page), type).toEqual(wanted.filter(Boolean));
  }
});

test("default swaps, curves of quotes and early exercise are drawn in each view", async () => {
  const page = await open({ request: first("black") });
  await field(page, "curve.type").selectOption("quotes");
  await field(page, "instrument.type").selectOption("Swap");
  await go(page, "Explore");
  expect(await charted(page)).toEqual(["Yield curve", "Swaption volatilities", "Profile"]);
  await field(page, "instrument.type").selectOption("Default swap option");
  await field(page, "creditCurve.spreads").fill("50bp, 80bp, 120bp, 150bp");
  await settled(page);
  expect(await charted(page)).toContain("Volatility smile");
  await field(page, "instrument.type").selectOption("Default swap");
  await go(page, "Methods");
  await charted(page);
  await go(page, "Price");
  expect(await panel(page, "Price").textContent()).toContain("Par spread120.00 bp");
  expect(await panel(page, "Greeks").textContent()).toContain("CS01");
  await field(page, "model.type").selectOption("vasicek");
  await field(page, "instrument.type").selectOption("Swaption, Bermudan");
  await settled(page);
  expect(await charted(page)).toEqual(["Profile", "Chances of exercise", "Rate risk by pillar"]);
});

test("the heat map holds the model's volatilities", async () => {
  const request = first("cir");
  const page = await open({ view: "explore", request });
  const cells = await panel(page, "Swaption volatilities").locator('[aria-label="text"] text').allTextContents();
  const { details } = price({
    ...request,
    instrument: { ...request.instrument, expiry: 10, tenor: 20, fixedRate: "atm" },
  });
  expect([cells.length, cells.at(-1)]).toEqual([49, (1e4 * details.normalVolatility).toFixed(1)]);
});

test("Methods agrees with the command line, and leads to each of its studies", async () => {
  const request = first("vasicek");
  const page = await open({ view: "methods", request });
  const { methods } = models[0].instruments.find(({ type }) => type === "swaption");
  const shown = await panel(page, "All methods")
    .locator("[data-value]")
    .evaluateAll((cells) => cells.map((cell) => Number(cell.dataset.value)));
  const wanted = tenorPrices(methods.map((type) => ({ ...request, method: { type } })));
  expect(shown).toHaveLength(methods.length);
  for (const [i, row] of wanted.entries()) expectSame(shown[i], row.price);
  expect(await charted(page)).toEqual(["Accuracy against time", "Monte Carlo convergence", "Edgeworth error by order"]);
  for (const study of ["Conditioning bounds", "Edgeworth error by order", "Density of average variance"]) {
    await panel(page, study)
      .getByRole("button", { name: /^See it for/ })
      .click();
    await panel(page, study).locator("svg").first().waitFor();
  }
  await settled(page);
  expect(await charted(page)).toContain("Density of average variance");
});

test("a link reproduces a view, and Back returns to the one before", async () => {
  const page = await open({ request: first("longstaff-schwartz") });
  await field(page, "model.spread").fill("310bp");
  const shown = await shownPrice(page);
  await go(page, "Explore");
  await page.getByLabel("Figure", { exact: true }).selectOption("greeks.delta");
  await page.getByLabel("Field", { exact: true }).selectOption("instrument.strike");
  await page.getByRole("button", { name: "Draw again" }).click();
  await settled(page);
  const url = await copied(page, "Link");
  await expect.poll(() => page.url(), { timeout: 60_000 }).toBe(url);
  const lines = (one) =>
    one.locator('[aria-label="line"] path').evaluateAll((paths) => paths.map((path) => path.getAttribute("d")));
  const other = await open({ url });
  expect(await panel(other, "Profile").locator(".chart").getAttribute("aria-label")).toMatch(
    /^Delta .* against Strike/,
  );
  expect(await lines(other)).toEqual(await lines(page));
  await page.goBack();
  expect(await shownPrice(page)).toBe(shown);
});

test("a broken or hostile link is explained, and its text stays text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const { model, instrument } = first("vasicek");
  const hjm = first("gaussian-hjm");
  const page = await open({ hash: "#view=nowhere&request=%7B%22mod" });
  expect(await page.locator(".failure").textContent()).toMatch(/not JSON/);
  for (const [request, words] of [
    [[1], "not a pricing request"],
    [{ model: { type: markup }, instrument }, markup],
    [{ model: { ...model, rate: markup }, instrument }, markup],
    [{ model: { ...model, [markup]: 1 }, instrument }, markup],
    [{ model, instrument: { ...instrument, side: { a: [] } } }, "instrument.side"],
    [{ model, instrument, method: "pde" }, "method"],
    [{ model, instrument, curve: null }, "curve"],
    [{ model, instrument, method: { type: { toString: 1 } } }, "method.type"],
    [
      { model, instrument: { type: "spread-option", right: "call", expiry: 1, strike: 0.02 } },
      "not priced under vasicek",
    ],
    [{ ...hjm, model: { ...hjm.model, factors: [null, 3], correlation: "high" } }, "model.factors"],
  ]) {
    await page.evaluate(
      async (hash) => {
        location.hash = hash;
        await new Promise((resolve) => addEventListener("hashchange", resolve, { once: true }));
      },
      `#request=${encodeURIComponent(JSON.stringify(request))}`,
    );
    await settled(page);
    expect(await page.locator(".failure").first().textContent()).toContain(words);
    expect(await page.locator("main img, aside img").count()).toBe(0);
  }
});

test("on a phone each view fits, the inputs open from a drawer, and the theme can be changed", async () => {
  const page = await open({ viewport: { width: 360, height: 740 }, hasTouch: true, colorScheme: "dark" });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await background()).toBe("rgb(12, 16, 23)");
  await page.getByRole("button", { name: "Use the light theme" }).tap();
  expect(await background()).toBe("rgb(243, 245, 248)");
  expect(await field(page, "model.rate").isVisible()).toBe(false);
  await page.getByRole("button", { name: /Show inputs/ }).tap();
  await field(page, "model.rate").fill("5%");
  const shown = await shownPrice(page);
  expect(await page.getByRole("button", { name: /Hide inputs/ }).textContent()).toContain(shown.toFixed(10));
  for (const view of ["Price", "Explore", "Methods", "Book"]) {
    await go(page, view);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBe(360);
  }
});
