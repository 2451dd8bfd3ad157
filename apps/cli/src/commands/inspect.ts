import { csvLine, type Inspection, type InspectOptions, inspectFile } from "@x/market-data";
import { checkColumnsUsed, sawColumns } from "../columns.js";
import { loadFile, splitPart } from "../files.js";
import type { OutputFlags } from "../options.js";
import { jsonText, writeOutput } from "../output.js";
import { tableText } from "../table.js";
import { EXIT, type ExitStatus, note } from "../terminal.js";

const NOUNS: Readonly<Record<Inspection["kind"], string>> = {
  book: "trades",
  quotes: "quotes",
  curve: "pillars",
  credit: "credit curves",
  series: "observations",
};

function cellText(value: unknown): string {
  if (typeof value === "number") return String(Number(value.toPrecision(10)));
  return typeof value === "object" ? JSON.stringify(value) : String(value ?? "");
}

function columnCells({ columns, failure }: Inspection): string[][] {
  return columns.map(({ column, heading, role, unit, choice }) => [
    String(column),
    heading,
    role ?? (failure && !choice ? "not known" : "ignored"),
    unit ?? "",
    choice ? "--columns" : "",
  ]);
}

function asTable(inspection: Inspection): string {
  const { kind, columns, rows, count } = inspection;
  const headed = (headings: readonly string[], cells: string[][]): string =>
    tableText(
      headings.map((heading) => ({ heading })),
      cells,
    );
  const fields = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  return [
    `Kind: ${kind}\n`,
    ...(columns.length > 0
      ? [headed(["column", "heading", "read as", "unit", "set by"], columnCells(inspection))]
      : []),
    ...(rows.length > 0
      ? [
          `The first ${rows.length} of ${count.toLocaleString("en-US")} ${NOUNS[kind]} as read, with rates as decimals:\n${headed(
            fields,
            rows.map((row) => fields.map((field) => cellText(row[field]))),
          )}`,
        ]
      : []),
  ].join("\n");
}

function asCsv(inspection: Inspection): string {
  return [["column", "heading", "role", "unit", "setBy"], ...columnCells(inspection)].map(csvLine).join("");
}

export async function runInspect(argument: string, flags: InspectOptions & OutputFlags): Promise<ExitStatus> {
  const { path, part } = splitPart(argument);
  const inspection = await inspectFile(await loadFile(path), { ...flags, curveName: part, quoteSet: part });
  note(...inspection.notes);
  await writeOutput([{ json: jsonText, csv: asCsv, table: asTable }[flags.format](inspection)], flags.output);
  if (inspection.failure) throw new Error(inspection.failure);
  sawColumns(inspection.columns);
  checkColumnsUsed(flags);
  return inspection.rows.some(({ failure }) => failure) ? EXIT.someFailed : EXIT.done;
}
