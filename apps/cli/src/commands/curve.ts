import { buildCurve, type DiscountCurve, forwardRate, parYield, zeroRate } from "@x/curves";
import { type CurveReading, csvLine } from "@x/market-data";
import { checkColumnsUsed } from "../columns.js";
import { draw } from "../grid/draw.js";
import type { Surface } from "../grid/plot.js";
import { loadCurve, loadModel } from "../market.js";
import { ownCurve } from "../model-curve.js";
import type { CurveFlags, OutputFlags } from "../options.js";
import { jsonText, writeOutput } from "../output.js";
import { tableText } from "../table.js";
import { EXIT, type ExitStatus } from "../terminal.js";
import { creditCall, runCreditCurve } from "./credit-curve.js";

/** Where a curve that is a formula is shown. */
const USUAL_TIMES: readonly number[] = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30];
const DEFAULT_YEARS: number = 30;
const PLOT_POINTS: number = 120;

interface CurveCommandFlags extends CurveFlags, OutputFlags {
  readonly model?: string;
  readonly years?: number;
  readonly plot?: string;
}

/** A curve to show, with its name and, if they are not its pillars, the times to show it at. */
interface Shown extends Pick<CurveReading, "curve" | "discountCurve" | "date"> {
  readonly title: string;
  readonly times?: readonly number[];
}

function built({ curve: spec, discountCurve, date: valuationDate, times }: Shown): [DiscountCurve, readonly number[]] {
  if (spec.type === "quotes" && !valuationDate)
    throw new Error("a curve of swap rates needs its day; give it with --date");
  const curve = buildCurve(spec, {
    valuationDate,
    discountCurve: discountCurve && buildCurve(discountCurve, { valuationDate }),
  });
  return [curve, times ?? (curve.pillars.length > 0 ? curve.pillars : USUAL_TIMES)];
}

function picture(shown: Shown): Surface {
  const [curve, shownTimes] = built(shown);
  const step = shownTimes[shownTimes.length - 1] / PLOT_POINTS;
  const times = Array.from({ length: PLOT_POINTS }, (_, i) => step * (i + 1));
  return {
    title: shown.title,
    quantity: "continuous rate (%)",
    axes: [
      { path: "years", values: times },
      { path: "rate", values: [0, 1] },
    ],
    names: ["zero", "forward"],
    values: times.flatMap((t, i) => [100 * zeroRate(curve, t), 100 * forwardRate(curve, times[i - 1] ?? 0, t)]),
  };
}

function curveText(shown: Shown, format: "table" | "csv"): string {
  const [[curve, times], spec] = [built(shown), shown.curve];
  const frequency = (spec.type === "par" && spec.frequency) || 2;
  const rows = times.map((t, i) => [
    t,
    curve.discount(t),
    zeroRate(curve, t),
    forwardRate(curve, times[i - 1] ?? 0, t),
    parYield(curve, t, frequency),
  ]);
  if (format === "csv")
    return [["maturity", "discount factor", "zero rate", "forward rate", "par yield"], ...rows].map(csvLine).join("");
  const headings = ["years", "discount factor", "zero rate (%)", "forward rate (%)", "par yield (%)"];
  return tableText(
    headings.map((heading) => ({ heading, figures: true })),
    rows.map(([t, factor, ...rates]) => [
      String(Number(t.toFixed(4))),
      factor.toFixed(8),
      ...rates.map((rate) => (100 * rate).toFixed(4)),
    ]),
  );
}

async function curveOf(paths: readonly string[], flags: CurveCommandFlags): Promise<Shown> {
  if ((paths.length === 0) === (flags.model === undefined))
    throw new Error("give either a curve file, or --model FILE for a model's own curve");
  if (flags.model === undefined) {
    if (flags.years !== undefined) throw new Error("--years goes only with --model");
    const reading = await loadCurve(paths, flags);
    return { ...reading, title: reading.date === undefined ? "yield curve" : `yield curve of ${reading.date}` };
  }
  const { years = DEFAULT_YEARS } = flags;
  const model = await loadModel(flags.model, flags);
  const times = [...USUAL_TIMES.filter((t) => t < years), years];
  return { curve: ownCurve(model, years), title: `yield curve of ${model.type}`, times };
}

export async function runCurve(paths: readonly string[], flags: CurveCommandFlags): Promise<ExitStatus> {
  const credit = flags.model === undefined ? await creditCall(paths, flags) : undefined;
  if (credit) return runCreditCurve(credit.argument, { ...flags, curve: credit.curve });
  const shown = await curveOf(paths, flags);
  checkColumnsUsed(flags);
  if (flags.plot !== undefined) await draw(picture(shown), flags.plot);
  await writeOutput([flags.format === "json" ? jsonText(shown.curve) : curveText(shown, flags.format)], flags.output);
  return EXIT.done;
}
