import { type Estimate, type EstimatedType, type EstimateOptions, estimate } from "@x/calibration";
import { csvLine, readSeries, type SeriesOptions } from "@x/market-data";
import { checkColumnsUsed, sawColumns } from "../columns.js";
import { loadFile } from "../files.js";
import type { OutputFlags } from "../options.js";
import { jsonText, writeOutput } from "../output.js";
import { figure, tableText } from "../table.js";
import { note } from "../terminal.js";

interface EstimateFlags extends OutputFlags, SeriesOptions, Omit<EstimateOptions, "type"> {
  readonly model: EstimatedType;
}

type Row = [path: string, value: number, error: number | undefined];

/** Every number of the model that the history gave, by its path. The risk-free rate is the user's own. */
function rowsOf({ model: { rates: _rates, ...fields }, standardErrors }: Estimate): Row[] {
  const within = (part: object, prefix: string): Row[] =>
    Object.entries(part).flatMap(([name, value]): Row[] => {
      if (typeof value === "object") return within(value, `${prefix}${name}.`);
      return typeof value === "number" ? [[prefix + name, value, standardErrors[prefix + name]]] : [];
    });
  return within(fields, "");
}

function remarkOn([path, , error]: Row): string {
  if (path === "rate" || path === "spread") return "the last observation";
  if (path === "variance" || path === "variance.initial") return "filtered, on the last date";
  return error === undefined ? "held" : "";
}

function asTable(result: Estimate): string {
  const table = tableText(
    [
      { heading: result.model.type },
      { heading: "estimate", figures: true },
      { heading: "standard error", figures: true },
      { heading: "notes" },
    ],
    rowsOf(result).map((row) => [row[0], figure(row[1]), figure(row[2], 3), remarkOn(row)]),
  );
  const summary = `Log likelihood ${result.logLikelihood.toFixed(3)} on ${result.observations} observations.`;
  return `${[table, summary, ...result.warnings.map((warning) => `warning: ${warning}`)].join("\n")}\n`;
}

function asCsv(result: Estimate): string {
  return [["parameter", "estimate", "standardError"], ...rowsOf(result)].map(csvLine).join("");
}

export async function runEstimate(path: string, flags: EstimateFlags): Promise<void> {
  const series = await readSeries(await loadFile(path), flags);
  note(...series.notes);
  sawColumns(series.columns);
  checkColumnsUsed(flags);
  const result = estimate(series, { ...flags, type: flags.model });
  await writeOutput([{ json: jsonText, csv: asCsv, table: asTable }[flags.format](result)], flags.output);
  if (flags.format !== "table" || flags.output) note(...result.warnings.map((warning) => `warning: ${warning}`));
}
