import { priceAll, withValue } from "@x/pricers";
import { axisOf, MOST_POINTS } from "../grid/axis.js";
import { draw } from "../grid/draw.js";
import { gridCsv, gridTable, type Point, valuesOf } from "../grid/report.js";
import { chosenTrade, type TradeFlags, titleOf } from "../grid/trade.js";
import { loadDefaults } from "../market.js";
import { jsonText, writeOutput } from "../output.js";
import { failureTally } from "../pipeline/failures.js";
import { placed, requestOf } from "../pipeline/price.js";
import type { ExitStatus } from "../terminal.js";

interface GridFlags extends TradeFlags {
  readonly vary: readonly string[];
  readonly value: string;
  readonly plot?: string;
}

const GREEK: RegExp = /^(dv01|convexity|theta|delta|gamma|vega|rho|d\/d )/;

export async function runGrid(path: string, flags: GridFlags): Promise<ExitStatus> {
  if (flags.vary.length > 2) throw new Error(`--vary takes one or two fields, got ${flags.vary.length}`);
  const defaults = await loadDefaults({ ...flags, greeks: flags.greeks || GREEK.test(flags.value) });
  const trade = await chosenTrade(path, flags, "a grid");
  const request = requestOf(trade, defaults);
  const axes = flags.vary.map((text) => axisOf(text, request));
  if (axes[0].path === axes[1]?.path) throw new Error(`--vary names ${axes[0].path} twice`);
  const size = axes.reduce((product, { values }) => product * values.length, 1);
  if (size > MOST_POINTS) throw new Error(`the grid has ${size} points, and the limit is ${MOST_POINTS}`);
  const places = axes.reduce<Point["at"][]>(
    (earlier, axis) => earlier.flatMap((at) => axis.values.map((value) => ({ ...at, [axis.path]: value }))),
    [{}],
  );
  const varied = places.map((at) =>
    Object.entries(at).reduce((one, [field, value]) => withValue(one, field, value), request),
  );
  const rows = priceAll(varied).map((row) => placed({ request, warnings: trade.warnings }, row));
  const points = rows.map((row, i): Point => ({ ...row, at: places[i] }));
  const values = valuesOf(points, flags.value);
  const tally = failureTally({ ...flags, format: "csv" });
  for (const point of points)
    tally.count({
      ...point,
      id: Object.entries(point.at)
        .map((entry) => entry.join("="))
        .join(" "),
    });
  await draw({ title: titleOf(flags.value, trade), quantity: flags.value, axes, values }, flags.plot);
  const text =
    flags.format === "json"
      ? jsonText(points)
      : (flags.format === "csv" ? gridCsv : gridTable)(points, axes, flags.value);
  await writeOutput([text], flags.output);
  return tally.finish();
}
