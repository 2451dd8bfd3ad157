// `tenor price --plot`: the exercise boundary of one trade of the file.
import { readTrades, type Trade } from "@x/market-data";
import { type BoundaryLine, exerciseBoundary, type TradeRequest } from "@x/pricers";
import { loadFile, sizeOf } from "../files.js";
import { draw } from "../grid/draw.js";
import type { Surface } from "../grid/plot.js";
import { type TradeFlags, titleOf } from "../grid/trade.js";
import type { RequestDefaults } from "../market.js";
import { completed } from "../pipeline/price.js";

const RIGHTS: readonly string[] = ["callFrom", "callSchedule", "putFrom", "putSchedule"];

function hasEarlyExercise({ request }: Trade): boolean {
  const terms = (request?.instrument ?? {}) as Record<string, unknown>;
  if (terms.type === "swaption") return (terms.exercise ?? "european") !== "european";
  return RIGHTS.some((field) => terms[field] !== undefined);
}

/** The trade of `--id`, or else the only one with early exercise. */
function tradeToDraw(name: string, trades: readonly Trade[], id: string | undefined): Trade {
  const found = trades.filter((trade) => (id === undefined ? hasEarlyExercise(trade) : String(trade.id) === id));
  if (found.length === 1) return found[0];
  if (id !== undefined) throw new Error(`${name}: --id ${id} must name one trade, and names ${found.length}`);
  throw new Error(
    found.length === 0
      ? `${name}: --plot draws an exercise boundary, and no trade is a Bermudan or American swaption or a bond with a call or put`
      : `${name}: --plot draws one trade, and ${found.length} have early exercise; pick one with --id, as in --id ${found[0].id ?? "ID"}`,
  );
}

function surfaceOf(lines: readonly BoundaryLine[], title: string): Surface {
  const forwards = new Map(lines.flatMap(({ points }) => points.map(({ time, forwardRate }) => [time, forwardRate])));
  const times = [...forwards.keys()].sort((a, b) => a - b);
  const names = [...lines.map(({ right, when }) => `${right} ${when} this`), "today's forward"];
  const rates = [...lines.map(({ points }) => new Map(points.map(({ time, rate }) => [time, rate]))), forwards];
  const inPercent = (rate: number | undefined): number | undefined => (rate === undefined ? rate : 100 * rate);
  return {
    title,
    quantity: "swap rate for the rest of the trade, %",
    axes: [
      { path: "years from today", values: times },
      { path: "", values: names.map((_, j) => j) },
    ],
    values: times.flatMap((time) => rates.map((line) => inPercent(line.get(time)))),
    names,
  };
}

export async function drawBoundary(
  path: string,
  flags: TradeFlags & { readonly plot?: string },
  defaults: RequestDefaults,
): Promise<void> {
  if (flags.plot === undefined)
    throw new Error("--id picks the trade that --plot draws; without --plot every trade is priced");
  if (sizeOf(path) === undefined)
    throw new Error("--plot reads the trades a second time, so it needs a file that exists, and not a pipe");
  const file = await loadFile(path);
  const trade = completed(tradeToDraw(file.name, (await readTrades(file, flags)).trades, flags.id), defaults);
  if (trade.failure) throw new Error(`${file.name}, line ${trade.line ?? 1}: ${trade.failure.message}`);
  const lines = exerciseBoundary(trade.request as unknown as TradeRequest);
  await draw(surfaceOf(lines, titleOf("exercise boundary", trade)), flags.plot);
}
