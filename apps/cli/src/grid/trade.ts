import type { Trade } from "@x/market-data";
import type { PricingFlags } from "../options.js";
import { readWhole } from "../pipeline/read.js";

export interface TradeFlags extends PricingFlags {
  readonly id?: string;
}

/** The file's only trade, or the one that `--id` names. `what` is what the command makes of it, such as "a grid". */
export async function chosenTrade(path: string, flags: TradeFlags, what: string): Promise<Trade> {
  const found = (await readWhole(path, flags)).filter(({ id }) => flags.id === undefined || String(id) === flags.id);
  if (found.length === 0)
    throw new Error(`${path}: there is no trade${flags.id === undefined ? "" : ` "${flags.id}"`}`);
  if (found.length > 1)
    throw new Error(
      `${path}: ${what} is of one trade, and there are ${found.length}; pick one with --id, as in --id ${found[0].id ?? "ID"}`,
    );
  if (found[0].failure) throw new Error(`${path}, line ${found[0].line ?? 1}: ${found[0].failure.message}`);
  return found[0];
}

/** A picture's title. */
export function titleOf(quantity: string, { id }: Trade): string {
  return id === undefined ? quantity : `${quantity} of ${id}`;
}
