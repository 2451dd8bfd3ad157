import { listModels, modelParameters, type PricingRequest, price, withValue } from "@x/pricers";
import { FIRST_LOAD_KILOBYTES, loadOf } from "../../../../apps/demo/driver/first-load.js";
import { linkTo, openSite, type Site, settled } from "../../../../apps/demo/driver/site.js";
import { duration, reportFigure } from "../report.js";

const FRAME_SECONDS: number = 1 / 60;
const ANALYTIC: readonly string[] = ["closed-form", "quadrature", "fourier"];
const WARMING_MOVES: number = 30;
const TIMED_MOVES: number = 100;

/** Every file that the opening view asks for, until it has fitted both models and priced its book. */
async function reportFirstLoad(site: Site): Promise<void> {
  const page = await site.browser.newPage();
  const fetched: string[] = [];
  page.context().on("request", (sent) => fetched.push(sent.url()));
  await page.goto(site.url);
  const now = (): Promise<number> => page.evaluate(() => performance.now() / 1000);
  await page.locator(".fits [data-value]").nth(1).waitFor();
  const fitted = await now();
  await settled(page);
  const done = await now();
  await page.close();
  const { first, charts } = loadOf(fetched);
  const verdict = `${first < FIRST_LOAD_KILOBYTES ? "under" : "OVER"} the goal of ${FIRST_LOAD_KILOBYTES} kB`;
  reportFigure("first load, gzipped", `${first.toFixed(0)} kB`, verdict);
  reportFigure("  the chart library, which follows", `${charts.toFixed(0)} kB`);
  reportFigure("  time to both fits, on loopback", duration(fitted));
  reportFigure("  time to the whole market day", duration(done));
}

/** Runs in the page. Moves a slider a step each frame, and times each from its event to the new price in the document. */
async function drag({
  id,
  moves,
}: {
  id: string;
  moves: number;
}): Promise<{ times: number[]; value: number; shown: number }> {
  const slider = document.getElementById(id)?.previousElementSibling as HTMLInputElement;
  const output = document.getElementById("price") as HTMLElement;
  const times: number[] = [];
  for (let move = 0; move < moves; move++) {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const changed = new Promise<void>((resolve) =>
      new MutationObserver((_changes, observer) => resolve(observer.disconnect())).observe(output, {
        attributeFilter: ["data-value"],
      }),
    );
    slider.stepUp(move % 80 < 40 ? 1 : -1);
    const start = performance.now();
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    await changed;
    times.push(performance.now() - start);
  }
  return { times, value: slider.valueAsNumber, shown: Number(output.dataset.value) };
}

async function reportSlider(site: Site, request: PricingRequest): Promise<void> {
  const page = await site.browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(linkTo(site, "price", request));
  await settled(page);
  const parameters = modelParameters(request.model);
  const id = `model.${(parameters.find((one) => /volatility|variance/.test(one.path)) ?? parameters[0]).path}`;
  const { times, value, shown } = await page.evaluate(drag, { id, moves: WARMING_MOVES + TIMED_MOVES });
  await page.close();
  const wanted = price(withValue(request, id, value)).price;
  if (!(Math.abs(shown - wanted) < 1e-10)) throw new Error(`${request.model.type}: got ${shown}, not ${wanted}`);
  const sorted = times.slice(WARMING_MOVES).sort((a, b) => a - b);
  const [median, slow] = [0.5, 0.95].map((share) => sorted[Math.floor(share * TIMED_MOVES)] / 1000);
  const remark = `${median < FRAME_SECONDS ? "within" : "OVER"} one frame; 95% within ${duration(slow)}`;
  reportFigure(`slider to price, ${request.model.type}`, duration(median), remark);
}

export async function run(): Promise<void> {
  const site = await openSite();
  try {
    await reportFirstLoad(site);
    for (const { presets } of listModels())
      if (ANALYTIC.includes(price(presets[0].request).method)) await reportSlider(site, presets[0].request);
  } finally {
    await site.close();
  }
}
