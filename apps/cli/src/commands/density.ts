import { csvLine, type Trade } from "@x/market-data";
import { bondDensity, LIMITS, type ModelSpec, type PricingRequest, varianceDensity } from "@x/pricers";
import { draw } from "../grid/draw.js";
import { chosenTrade, type TradeFlags, titleOf } from "../grid/trade.js";
import { loadDefaults } from "../market.js";
import { jsonText, writeOutput } from "../output.js";
import { requestOf } from "../pipeline/price.js";
import { figure, tableText } from "../table.js";
import { note } from "../terminal.js";

interface DensityFlags extends TradeFlags {
  readonly of: "variance" | "bond";
  readonly years?: number;
  readonly plot?: string;
}

interface Density {
  readonly json: object;
  /** What the density is of, as a column's heading and as a title. */
  readonly heading: string;
  readonly title: string;
  readonly rows: readonly (readonly [value: number, density: number])[];
}

/** A plain instrument of `--years` stands in for a trade, since only its length counts. */
function tradeOfFlags({ of, years }: DensityFlags, model: ModelSpec | undefined): Trade {
  if (of === "bond") throw new Error("--of bond needs a file with an option on that bond");
  if (model === undefined || years === undefined) throw new Error("give a file with a trade, or --model and --years");
  if (!(years > 0 && years <= LIMITS.years))
    throw new Error(`--years must be above 0 and at most ${LIMITS.years}, got ${years}`);
  if (model.type === "spread-sv")
    return { request: { instrument: { type: "spread-option", right: "call", expiry: years, strike: model.spread } } };
  return { request: { curve: { type: "flat", rate: 0 }, instrument: { type: "zero-bond", maturity: years } } };
}

function ofVariance(request: PricingRequest): Density {
  const json = varianceDensity(request);
  const title = `density of the ${Number(json.horizon.toPrecision(4))}-year average variance`;
  const rows = json.points.map(({ variance, density }) => [variance, density] as const);
  return { json, heading: "average variance", title, rows };
}

function ofBond(request: PricingRequest): Density {
  const json = bondDensity(request);
  const rows = json.points.map(({ value, density }) => [value, density] as const);
  return {
    json,
    heading: "bond value",
    title: `Edgeworth density, to order ${json.cumulants.length}, of the bond`,
    rows,
  };
}

function asTable({ heading, rows }: Density): string {
  const columns = [heading, "density"].map((name) => ({ heading: name, figures: true }));
  return tableText(
    columns,
    rows.map((row) => row.map((value) => figure(value))),
  );
}

export async function runDensity(path: string | undefined, flags: DensityFlags): Promise<void> {
  if (path !== undefined && flags.years !== undefined)
    throw new Error("--years cannot go with a file, whose trade's expiry sets the years");
  const defaults = await loadDefaults(flags);
  const trade = path === undefined ? tradeOfFlags(flags, defaults.model) : await chosenTrade(path, flags, "a density");
  note(...(trade.warnings ?? []).map((warning) => `warning: ${warning}`));
  const request = requestOf(trade, defaults) as unknown as PricingRequest;
  const density = (flags.of === "bond" ? ofBond : ofVariance)(request);
  const { json, heading, title, rows } = density;
  const axes = [{ path: heading, values: rows.map(([value]) => value) }];
  await draw(
    { title: titleOf(title, trade), quantity: "density", axes, values: rows.map((row) => row[1]) },
    flags.plot,
  );
  const csv = (): string => [[heading, "density"], ...rows].map(csvLine).join("");
  await writeOutput([{ json: () => jsonText(json), csv, table: () => asTable(density) }[flags.format]()], flags.output);
}
