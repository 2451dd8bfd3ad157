import { type CurveMove, type DatedCurve, dailyMoves } from "@x/batch";
import { FileError, type IndexMarket, readMarketHistory } from "@x/market-data";
import { loadOnce } from "../files.js";
import { loadHistory, quotedIndex, type RequestDefaults } from "../market.js";
import type { PricingFlags } from "../options.js";
import { note } from "../terminal.js";
import { loadVolatilityHistory } from "../volatilities.js";

/** The days of a history. One may have no curve. */
interface Days {
  readonly name: string;
  readonly dates: readonly string[];
  on(date: string): DatedCurve | undefined;
}

async function marketDays(name: string, flags: PricingFlags, { market: today }: RequestDefaults): Promise<Days> {
  const { dates, marketOn } = await readMarketHistory(await loadOnce(name), flags);
  const wanted = Object.keys(today?.indices ?? {});
  return {
    name,
    dates,
    on(date: string): DatedCurve | undefined {
      const { indices = {}, failures = {} } = marketOn(date) ?? {};
      const missing = wanted.find((index) => !indices[index]);
      if (missing)
        throw new FileError(name, failures[missing]?.replace(`${name}: `, "") ?? `${date} has no swaps on ${missing}`);
      const usual = indices[flags.index ?? today?.defaultIndex ?? ""] ?? indices[wanted[0]];
      return usual && { date, curve: usual.curve, markets: Object.values(indices) as IndexMarket[] };
    },
  };
}

async function curveDays(paths: readonly string[], flags: PricingFlags): Promise<Days> {
  const { dates, curveOn } = await loadHistory(paths, flags);
  return {
    name: paths[0],
    dates,
    on(date: string): DatedCurve | undefined {
      const curve = curveOn(date);
      return curve && { date, curve };
    },
  };
}

/** The latest daily moves of the market's files, up to the valuation date. It says on standard error which days it used. */
export async function loadMoves(flags: PricingFlags, defaults: RequestDefaults, most: number): Promise<CurveMove[]> {
  const { valuationDate: date } = defaults;
  const { name, dates, on } = flags.curve
    ? await curveDays(flags.curve, flags)
    : await marketDays(flags.market as string, flags, defaults);
  const volatilitiesOn = await loadVolatilityHistory(flags, { index: quotedIndex(flags, defaults), date });
  const moves: CurveMove[] = [];
  const unbuilt: string[] = [];
  let gaps = 0;
  let later: DatedCurve | undefined;
  for (const day of dates.filter((one) => date === undefined || one <= date).reverse()) {
    if (moves.length === most) break;
    try {
      const curves = on(day);
      if (!curves) continue;
      const earlier = { ...curves, volatilities: volatilitiesOn(day) };
      const found = later ? dailyMoves([earlier, later]) : [];
      if (later && found.length === 0) gaps++;
      moves.push(...found);
      later = earlier;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      unbuilt.push(error.message);
    }
  }
  if (moves.length === 0)
    throw new FileError(name, `risk needs the curves of two or more days in a row${date ? `, up to ${date}` : ""}`);
  moves.reverse();
  if (unbuilt.length > 0) note(`left out ${unbuilt.length} of the days, such as ${unbuilt[0]}`);
  if (gaps > 0) note(`${name}: left out ${gaps} of the moves, which span a gap in the dates`);
  note(`${name}: the daily moves of ${moves[0].date} to ${moves[moves.length - 1].date}, ${moves.length} in all`);
  const moving = moves.filter(({ volatilities }) => volatilities).length;
  if (flags.market ?? flags.volatilities)
    note(
      moving > 0
        ? `the volatilities move too, in ${moving} of them`
        : "the volatilities stay as they are, for their files have no history of those days",
    );
  return moves;
}
