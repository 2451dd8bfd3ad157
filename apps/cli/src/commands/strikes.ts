import { parseFigure } from "@x/market-data";
import { PricingError, type PricingRequest, priceStrikes, type StrikeLadder, type StrikeResult } from "@x/pricers";
import { draw } from "../grid/draw.js";
import { gridCsv, gridTable, valuesOf } from "../grid/report.js";
import { chosenTrade, type TradeFlags, titleOf } from "../grid/trade.js";
import { loadDefaults } from "../market.js";
import { jsonText, writeOutput } from "../output.js";
import { requestOf } from "../pipeline/price.js";

interface StrikesFlags extends TradeFlags {
  readonly strikes: string;
  readonly value: string;
  readonly plot?: string;
}

function strikesOf(text: string): number[] | StrikeLadder {
  const isLadder = text.includes(":");
  const figures = text.split(isLadder ? ":" : ",").map(parseFigure);
  if (figures.includes(undefined) || (isLadder && figures.length !== 3))
    throw new Error(`--strikes takes FROM:TO:COUNT, as in 0.8:0.9:64, or a list, as in 3%,4%,5%; got "${text}"`);
  const [from, to, count] = figures as number[];
  return isLadder ? { from, to, count } : (figures as number[]).sort((a, b) => a - b);
}

/** `priceStrikes`, with its refusals in the command's own words. */
function stripOf(request: object, strikes: number[] | StrikeLadder): StrikeResult[] {
  try {
    return priceStrikes(request as PricingRequest, strikes);
  } catch (error) {
    if (!(error instanceof PricingError)) throw error;
    throw new Error(
      error.message
        .replace(/^strikes\.(\w+)/, (_, part: string) => `--strikes: ${part.toUpperCase()}`)
        .replace(/^strikes/, "--strikes")
        .replace("priceAll prices", "tenor grid prices"),
    );
  }
}

export async function runStrikes(path: string, flags: StrikesFlags): Promise<void> {
  const strikes = strikesOf(flags.strikes);
  const defaults = await loadDefaults(flags);
  const trade = await chosenTrade(path, flags, "a strip of strikes");
  const rows = stripOf(requestOf(trade, defaults), strikes).map((row) => ({
    ...row,
    warnings: [...(trade.warnings ?? []), ...row.warnings],
  }));
  const points = rows.map((row) => ({ ...row, at: { strike: row.strike } }));
  const values = valuesOf(points, flags.value);
  const axes = [{ path: "strike", values: rows.map(({ strike }) => Number(strike.toPrecision(8))) }];
  await draw({ title: titleOf(flags.value, trade), quantity: flags.value, axes, values }, flags.plot);
  const text =
    flags.format === "json"
      ? jsonText(rows)
      : (flags.format === "csv" ? gridCsv : gridTable)(points, axes, flags.value);
  await writeOutput([text], flags.output);
}
