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

function rowsOf({ model, standardErrors }: Estimate): [name: string, value: number, error: number | undefined][] {
  return Object.entries(model).flatMap(([name, value]) =>
    typeof value === "number" ? [[name, value, standardErrors[name]] as [string, number, number]] : [],
  );
}

function asTable(result: Estimate): string {
  const table = tableText(
    [
      { heading: result.model.type },
      { heading: "estimate", figures: true },
      { heading: "standard error", figures: true },
      { heading: "notes" },
    ],
    rowsOf(result).map(([name, value, error]) => [
      name,
      figure(value),
      figure(error, 3),
      error === undefined ? "the last observation" : "",
    ]),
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
