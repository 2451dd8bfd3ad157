import { csvLine } from "@x/market-data";
import { type InstrumentInfo, type JsonSchema, listModels, type ModelInfo } from "@x/pricers";
import type { OutputFlags } from "../options.js";
import { jsonText, writeOutput } from "../output.js";
import { tableText } from "../table.js";

const CURVE_USES: Readonly<Record<ModelInfo["curve"], string>> = {
  required: "Needs a curve.",
  optional: "Makes its own curve, or is shifted to fit a given one.",
  unused: "Uses no curve.",
};

function valuesOf({ enum: choices, const: only, minimum, exclusiveMinimum, maximum, type }: JsonSchema): string {
  if (choices || only !== undefined) return (choices ?? [only]).join(" | ");
  if (minimum !== undefined) return maximum === undefined ? `≥ ${minimum}` : `${minimum} to ${maximum}`;
  if (exclusiveMinimum !== undefined) return `> ${exclusiveMinimum}`;
  return type === "array" ? "list" : (type ?? "");
}

/** A row for each field below a schema: its path, its values and its meaning. */
function fieldRows(schema: JsonSchema, path: string): string[][] {
  const variants = schema.oneOf ?? schema.anyOf;
  if (variants) return variants.flatMap((one) => fieldRows({ description: schema.description, ...one }, path));
  if (schema.items?.properties) return fieldRows(schema.items, `${path}[]`);
  if (schema.properties)
    return Object.entries(schema.properties).flatMap(([name, field]) =>
      path === "" && name === "type" ? [] : fieldRows(field, path ? `${path}.${name}` : name),
    );
  const fallback = schema.default === undefined ? "" : ` (${schema.default})`;
  return [[path, valuesOf(schema), (schema.description ?? "") + fallback]];
}

function nameOf({ type, variant = {} }: InstrumentInfo): string {
  return [...Object.values(variant), type].join(" ");
}

function modelText({ type, title, description, curve, schema, instruments, presets }: ModelInfo): string {
  const namesByMethods = new Map<string, string[]>();
  for (const instrument of instruments) {
    const methods = instrument.methods.join(", ");
    namesByMethods.set(methods, [...(namesByMethods.get(methods) ?? []), nameOf(instrument)]);
  }
  const body = [
    `${description} ${CURVE_USES[curve]}\n`,
    tableText([{ heading: "field" }, { heading: "values" }, { heading: "meaning (default)" }], fieldRows(schema, "")),
    [...namesByMethods].map(([methods, names]) => `${names.join(", ")}\n  by ${methods}\n`).join(""),
    `Example: ${JSON.stringify(presets[0].request.model)}\n`,
  ];
  return `${type}: ${title}\n${body.join("\n").replace(/^(?=.)/gm, "  ")}`;
}

function modelsCsv(models: readonly ModelInfo[]): string {
  const rows = models.flatMap(({ type, curve, instruments }) =>
    instruments.map((instrument) => [type, curve, nameOf(instrument), instrument.methods.join(" ")]),
  );
  return [["model", "curve", "instrument", "methods"], ...rows].map(csvLine).join("");
}

export async function runModels(type: string | undefined, { format, output }: OutputFlags): Promise<void> {
  const all = listModels();
  const models = all.filter((model) => type === undefined || model.type === type);
  if (models.length === 0)
    throw new Error(`there is no model "${type}"; the models are ${all.map((model) => model.type).join(", ")}`);
  const text =
    format === "json" ? jsonText(models) : format === "csv" ? modelsCsv(models) : models.map(modelText).join("\n");
  await writeOutput([text], output);
}
