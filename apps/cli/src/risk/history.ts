import { type CurveMove, type DatedCurve, dailyMoves } from "@x/batch";
import { FileError } from "@x/market-data";
import { loadHistory } from "../market.js";
import type { CurveFlags } from "../options.js";
import { note } from "../terminal.js";

/** The latest `most` daily moves of a curve file, up to `date`. It says on standard error which days it used. */
export async function loadMoves(
  paths: readonly string[],
  flags: CurveFlags,
  date: string | undefined,
  most: number,
): Promise<CurveMove[]> {
  const { dates, curveOn } = await loadHistory(paths, flags);
  const moves: CurveMove[] = [];
  const unbuilt: string[] = [];
  let gaps = 0;
  let later: DatedCurve | undefined;
  for (const day of dates.filter((one) => date === undefined || one <= date).reverse()) {
    if (moves.length === most) break;
    try {
      const curve = curveOn(day);
      if (!curve) continue;
      const found = later ? dailyMoves([{ date: day, curve }, later]) : [];
      if (later && found.length === 0) gaps++;
      moves.push(...found);
      later = { date: day, curve };
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      unbuilt.push(error.message);
    }
  }
  if (moves.length === 0)
    throw new FileError(paths[0], `risk needs the curves of two or more days in a row${date ? `, up to ${date}` : ""}`);
  moves.reverse();
  if (unbuilt.length > 0) note(`left out ${unbuilt.length} of the days, such as ${unbuilt[0]}`);
  if (gaps > 0) note(`${paths[0]}: left out ${gaps} of the moves, which span a gap in the dates`);
  note(`${paths[0]}: the daily moves of ${moves[0].date} to ${moves[moves.length - 1].date}, ${moves.length} in all`);
  return moves;
}
