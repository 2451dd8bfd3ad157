import { buildCurve, forwardRate, parYield, zeroRate } from "@x/curves";
import { type CurveReading, csvLine } from "@x/market-data";
import { checkColumnsUsed } from "../columns.js";
import { loadCurve } from "../market.js";
import type { CurveFlags, OutputFlags } from "../options.js";
import { jsonText, writeOutput } from "../output.js";
import { tableText } from "../table.js";

/** Where a curve that is a formula is shown. */
const USUAL_TIMES: readonly number[] = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30];

function curveText({ curve: spec, discountCurve, date: valuationDate }: CurveReading, format: "table" | "csv"): string {
  if (spec.type === "quotes" && !valuationDate)
    throw new Error("a curve of swap rates needs its day; give it with --date");
  const curve = buildCurve(spec, {
    valuationDate,
    discountCurve: discountCurve && buildCurve(discountCurve, { valuationDate }),
  });
  const times = curve.pillars.length > 0 ? curve.pillars : USUAL_TIMES;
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

export async function runCurve(paths: readonly string[], flags: CurveFlags & OutputFlags): Promise<void> {
  const reading = await loadCurve(paths, flags);
  checkColumnsUsed(flags);
  await writeOutput(
    [flags.format === "json" ? jsonText(reading.curve) : curveText(reading, flags.format)],
    flags.output,
  );
}
