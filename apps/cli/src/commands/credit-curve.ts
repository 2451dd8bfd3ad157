// `tenor curve` on credit curves: hazard rates and chances of survival.
import { type CsvCell, csvLine, FileError, holdsCreditCurves, type NamedCreditCurve, readCurve } from "@x/market-data";
import { type CurveSpec, PricingError, type SurvivalCurve, survivalCurve } from "@x/pricers";
import { checkColumnsUsed } from "../columns.js";
import { loadCredit, onlyCurve } from "../credit.js";
import { loadOnce, splitPart } from "../files.js";
import { draw } from "../grid/draw.js";
import type { Surface } from "../grid/plot.js";
import { loadCurve } from "../market.js";
import type { CurveFlags, OutputFlags } from "../options.js";
import { jsonText, writeOutput } from "../output.js";
import { tableText } from "../table.js";
import { EXIT, type ExitStatus, note } from "../terminal.js";

interface Built extends NamedCreditCurve {
  readonly built?: SurvivalCurve;
}

const NO_RATES: CurveSpec = { type: "flat", rate: 0 };

/** A row for each pillar. Rates are decimals, and the spread is the one that the built curve gives back. */
function asCsv(curves: readonly Built[]): string {
  const headings = ["name", "term", "maturity", "years", "spread", "hazard rate", "survival", "recovery"];
  const rows = curves.flatMap(({ name, built }): CsvCell[][] =>
    (built?.points ?? []).map(({ term, maturity, time, parSpread, hazard, survival }) => [
      name,
      term ?? time,
      maturity,
      time,
      parSpread,
      hazard,
      survival,
      built?.recovery,
    ]),
  );
  return [headings, ...rows].map(csvLine).join("");
}

function asTable(curves: readonly Built[]): string {
  const figures = ["years", "spread (bp)", "hazard rate (%)", "survival", "recovery (%)"];
  const rows = curves.flatMap(({ name, built }) =>
    (built?.points ?? []).map(({ term = "", maturity = "", time, parSpread, hazard, survival }, k) => [
      k === 0 ? name : "",
      term === maturity ? "" : String(term),
      maturity,
      time.toFixed(4),
      parSpread === undefined ? "" : (1e4 * parSpread).toFixed(4),
      (100 * hazard).toFixed(4),
      survival.toFixed(8),
      k === 0 ? String(Number((100 * (built?.recovery ?? 0)).toFixed(4))) : "",
    ]),
  );
  const texts = ["name", "term", "maturity"].map((heading) => ({ heading }));
  return tableText([...texts, ...figures.map((heading) => ({ heading, figures: true }))], rows);
}

const [MOST_LINES, PLOTTED_STEPS]: readonly number[] = [7, 400];

/** The hazard rates of the first few curves. */
function picture(curves: readonly Built[]): Surface {
  const shown = curves.slice(0, MOST_LINES).map(({ name, built }) => ({ name, points: built?.points ?? [] }));
  const last = Math.max(...shown.map(({ points }) => points[points.length - 1].time));
  const times = Array.from({ length: PLOTTED_STEPS + 1 }, (_, i) => (last * i) / PLOTTED_STEPS);
  const hazardAt = (t: number, points: SurvivalCurve["points"]): number =>
    100 * (points.find(({ time }) => time >= t) ?? points[points.length - 1]).hazard;
  return {
    title:
      curves.length > shown.length ? `the first ${shown.length} of ${curves.length} credit curves` : "credit curves",
    quantity: "hazard rate (%)",
    axes: [
      { path: "years", values: times },
      { path: "name", values: shown.map((_, k) => k) },
    ],
    values: times.flatMap((t) => shown.map(({ points }) => hazardAt(t, points))),
    names: shown.map(({ name }) => name),
  };
}

/** An ORE file's discount curve of a currency, or why it has none. */
async function ownCurve(path: string, currency: string | undefined, flags: CurveFlags): Promise<CurveSpec | Error> {
  try {
    const { curve, notes } = await readCurve([await loadOnce(path)], { ...flags, curveName: currency });
    // Its count of the quotes left out would include the credit curves.
    note((notes.at(-1) ?? "").replace(/; used \d.*/, ""));
    return curve;
  } catch (error) {
    if (error instanceof FileError) return error;
    throw error;
  }
}

/** The credit file and the discount curve of a call, if it is about credit. */
export async function creditCall(
  paths: readonly string[],
  flags: CurveFlags,
): Promise<{ argument: string; curve?: readonly string[] } | undefined> {
  const { creditCurve, curve } = flags;
  if (creditCurve) return { argument: creditCurve, curve: curve ?? (paths.length > 0 ? paths : undefined) };
  // In `--curve rates.csv spreads.csv` the list of curves has taken the file.
  if (curve && paths.length === 0 && curve.length > 1)
    return { argument: curve[curve.length - 1], curve: curve.slice(0, -1) };
  if (curve && paths.length !== 1)
    throw new Error("here --curve discounts one file of credit spreads, which comes first");
  if (paths.length !== 1) return undefined;
  const { path, part } = splitPart(paths[0]);
  return curve || (await holdsCreditCurves(await loadOnce(path), flags, part))
    ? { argument: paths[0], curve }
    : undefined;
}

/** Shows the curve of `FILE#NAME`, or all those of `FILE`. They are discounted on `--curve`, or else on the file's own. */
export async function runCreditCurve(
  argument: string,
  flags: CurveFlags & OutputFlags & { readonly plot?: string },
): Promise<ExitStatus> {
  const credit = await loadCredit(argument, flags);
  const chosen = credit.usual !== undefined || credit.curves.length === 1 ? [onlyCurve(credit)] : credit.curves;
  const quoted = chosen.filter(({ curve }) => curve?.type === "cds");
  // Here --units speaks of the spreads.
  const rateFlags = { ...flags, units: undefined, date: flags.date ?? credit.date };
  const given = flags.curve && (await loadCurve(flags.curve, rateFlags));
  const valuationDate = rateFlags.date ?? given?.date;
  if (quoted.length > 0 && !valuationDate) throw new Error("a curve of spreads needs its day; give it with --date");
  const own = new Map<string | undefined, CurveSpec | Error>();
  if (!given && credit.market)
    for (const currency of new Set(quoted.map((one) => one.currency)))
      own.set(currency, await ownCurve(credit.market, currency, rateFlags));
  else if (!given && quoted.length > 0) note("no --curve is given, so the swaps are discounted at a rate of 0");
  checkColumnsUsed(flags);
  const curves = chosen.map((one): Built => {
    const curve = given?.curve ?? (one.curve?.type === "cds" ? own.get(one.currency) : undefined) ?? NO_RATES;
    if (!one.curve) return one;
    if (curve instanceof Error)
      return { ...one, failure: `${curve.message}; give ${one.name} a discount curve with --curve` };
    try {
      return { ...one, built: survivalCurve({ valuationDate, curve, creditCurve: one.curve }) };
    } catch (error) {
      if (!(error instanceof PricingError)) throw error;
      return { ...one, failure: error.message };
    }
  });
  const [whole, failures] = [curves.filter(({ built }) => built), curves.flatMap(({ failure }) => failure ?? [])];
  if (curves.length === 1 && failures.length === 1) throw new Error(failures[0]);
  if (flags.plot !== undefined && whole.length > 0) await draw(picture(whole), flags.plot);
  const specs = whole.map(({ curve }) => curve);
  const json = (): string => jsonText(curves.length === 1 ? specs[0] : specs);
  await writeOutput([{ json, csv: asCsv, table: asTable }[flags.format](whole)], flags.output);
  for (const { name, built } of whole)
    for (const text of built?.warnings ?? []) note(`warning: ${name && `${name}: `}${text}`);
  for (const failure of failures) note(failure);
  if (failures.length === 0) return EXIT.done;
  note(`${failures.length} of ${curves.length} credit curves cannot be built`);
  return EXIT.someFailed;
}
