// The flags that several commands share.
import { RATE_INDICES, rateIndex } from "@x/curves";
import type { CurveOptions, QuoteOptions, Units } from "@x/market-data";
import { type Command, InvalidArgumentError, Option } from "commander";
import { checkOutput } from "./output.js";

export type Format = "table" | "json" | "csv";

export interface OutputFlags {
  readonly format: Format;
  readonly output?: string;
}

export interface CurveFlags extends CurveOptions {
  readonly curveUnits?: Units;
  readonly curveColumns?: string;
  readonly creditCurve?: string;
  readonly creditUnits?: Units;
  readonly curve?: readonly string[];
  readonly projectionCurve?: readonly string[];
}

export interface MethodFlags {
  readonly method?: string;
  readonly tolerance?: number;
  readonly order?: number;
  readonly variable?: string;
  readonly paths?: number;
  readonly steps?: number;
  readonly seed?: number;
  readonly sequence?: string;
}

export interface PricingFlags
  extends OutputFlags,
    CurveFlags,
    MethodFlags,
    Pick<QuoteOptions, "volatility" | "shift" | "frequency"> {
  readonly market?: string;
  readonly volatilities?: readonly string[];
  readonly volatilityUnits?: Units;
  readonly meanReversion?: number;
  readonly model?: string;
  readonly greeks?: boolean;
}

export interface PoolFlags {
  readonly workers?: number;
  readonly redis?: string;
  readonly wait?: number;
}

export function numeric(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text))) throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

/** A reader of numbers from `least` to `most`. */
export function between(least: number, most: number, whole?: "whole"): (text: string) => number {
  return (text) => {
    const value = numeric(text);
    if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`It must be a ${whole ? "whole " : ""}number from ${least} to ${most}.`);
  };
}

export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** A flag that takes a list may also be given several times. */
function joinedByCommas(text: string, earlier?: string): string {
  return earlier === undefined ? text : `${earlier},${text}`;
}

export function isoDate(text: string): string {
  if (/^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text)) return text;
  throw new InvalidArgumentError("It must be a day of the calendar, written YYYY-MM-DD.");
}

function indexName(text: string): string {
  const index = rateIndex(text);
  if (index) return index.name;
  throw new InvalidArgumentError(`It must be one of ${RATE_INDICES.join(", ")}.`);
}

export function oneOf(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

const WORKBOOK_COMMANDS: readonly string[] = ["price", "hedge", "explain", "risk"];

/** Only `price` has this format. */
export function isJsonLines({ format }: OutputFlags): boolean {
  return (format as string) === "jsonl";
}

export function isWorkbook({ output }: Pick<OutputFlags, "output">): boolean {
  return /\.xlsx$/i.test(output ?? "");
}

export function addOutputFlags(command: Command): void {
  const hasWorkbook = WORKBOOK_COMMANDS.includes(command.name());
  command
    .optionsGroup("Output:")
    .addOption(
      oneOf("--format <format>", "how to print", [
        "table",
        "json",
        "csv",
        ...(command.name() === "price" ? ["jsonl"] : []),
      ]).default("table"),
    )
    .option(
      "--output <file>",
      `write to a file; a name that ends in ${hasWorkbook ? ".json, .csv or .xlsx" : ".json or .csv"} sets the format`,
    )
    .hook("preAction", (): void => {
      const ending = (command.name() === "price" ? /\.(jsonl?|csv)$/i : /\.(json|csv)$/i).exec(
        command.opts().output ?? "",
      );
      if (ending && command.getOptionValueSource("format") === "default")
        command.setOptionValue("format", ending[1].toLowerCase());
      if (isWorkbook(command.opts())) {
        if (!hasWorkbook || command.getOptionValueSource("format") !== "default")
          command.error(`error: a workbook is written by ${WORKBOOK_COMMANDS.join(", ")}, with no --format`);
      }
      for (const name of [command.opts().output, command.opts().plot]) checkOutput(name);
    });
}

export function addReadingFlags(command: Command): void {
  command
    .optionsGroup("For files that can be read in two ways:")
    .option(
      "--columns <HEADING=FIELD,...>",
      "what columns hold, such as Size=notional:millions,Desk=ignore",
      joinedByCommas,
    )
    .addOption(oneOf("--units <unit>", "the unit of rates that carry none", ["percent", "bp", "decimal"]))
    .addOption(
      oneOf("--term-unit <unit>", "the unit of bare maturities in a table of rates or volatilities", [
        "days",
        "weeks",
        "months",
        "years",
      ]),
    )
    .addOption(oneOf("--date-order <order>", "whether 01/02/2025 has the day or the month first", ["dmy", "mdy"]))
    .addOption(oneOf("--decimal-mark <mark>", "what 1,234 and 1.234 mean", ["point", "comma"]))
    .option("--encoding <name>", "the code page of text that is not Unicode, such as windows-1252")
    .option("--sheet <name>", "the sheet of a workbook");
}

export function addCurveReadingFlags(command: Command): void {
  const interpolations = ["log-linear", "cubic-spline", "monotone-convex"];
  command
    .optionsGroup("Market:")
    .option("--date <YYYY-MM-DD>", "the day of the curve and the valuation date (default: the file's latest)", isoDate)
    .option(
      "--index <name>",
      `the index of swap rates, quotes and trades that name none: ${RATE_INDICES.join(", ")}`,
      indexName,
    )
    .addOption(oneOf("--interpolation <name>", "between the curve's pillars", interpolations))
    .addOption(oneOf("--curve-type <type>", "what a table holds, if it does not say", ["zero", "par", "discount"]));
}

export function addCreditFlags(command: Command): void {
  command
    .optionsGroup("Market:")
    .option(
      "--credit-curve <file>",
      "default swap spreads or hazard rates; FILE#NAME picks the curve of rows that name none",
    )
    .addOption(oneOf("--credit-units <unit>", "--units for the credit curves alone", ["percent", "bp", "decimal"]));
}

export function addCurveFlags(command: Command): void {
  command
    .optionsGroup("Market:")
    .option("--curve <files...>", "the discount curve, for rows that name none; FILE#NAME picks one of several")
    .option("--projection-curve <files...>", "the curve that floating rates are read from, if another")
    .addOption(oneOf("--curve-units <unit>", "--units for the curves alone", ["percent", "bp", "decimal"]))
    .option("--curve-columns <HEADING=FIELD,...>", "--columns for the curves alone", joinedByCommas);
  addCreditFlags(command);
  addCurveReadingFlags(command);
}

/** A share such as `3%`, `300bp` or `0.03`. */
export function share(text: string): number {
  const [, figure, unit = ""] = /^([\d.]+) ?(%|bps?)?$/.exec(text) ?? [];
  const value = Number(`${figure}e-${unit === "" ? 0 : unit === "%" ? 2 : 4}`);
  if (value >= 0 && value < 1) return value;
  throw new InvalidArgumentError("It must be under 100%, and written as 3%, 300bp or 0.03.");
}

/** A decay, as `0.03` or `3%`. */
function meanReversion(text: string): number {
  return between(-1, 10)(text.replace(/^(-?[\d.]+) ?%$/, "$1e-2"));
}

export function addQuoteFlags(command: Command): void {
  command
    .optionsGroup("For a table of volatilities that does not say:")
    .addOption(oneOf("--volatility <kind>", "which volatility it holds", ["normal", "black"]))
    .option("--shift <rate>", "the shift of its Black volatilities, such as 3%", share)
    .option("--frequency <n>", "the payments a year (default: 2 for swaptions, 4 for caps)", between(0.01, 366));
}

export function addMethodFlags(command: Command): void {
  command
    .optionsGroup("Method:")
    .option("--tolerance <error>", "the accuracy to aim at, per unit of notional (default: 1e-8)", numeric)
    .option("--order <n>", "frobenius: the nodes; edgeworth: the highest cumulant", numeric)
    .option("--variable <name>", "conditioning: each-date, double-integral or maturity")
    .option("--paths <n>", "monte-carlo: the paths", numeric)
    .option("--steps <n>", "monte-carlo: the time steps", numeric)
    .option("--seed <n>", "monte-carlo: the seed", numeric)
    .addOption(
      oneOf("--sequence <name>", "monte-carlo: sobol is scrambled Sobol points with a Brownian bridge", [
        "pseudo-random",
        "sobol",
      ]),
    );
}

/** All that a command needs to turn a file of trades into requests. */
export function addPricingFlags(command: Command): void {
  command
    .optionsGroup("Market:")
    .option("--model <file>", "the model, for rows that name none: JSON, or the output of calibrate or estimate")
    .option("--market <file>", "an ORE file, from which each trade takes the curves and volatilities of its index")
    .option(
      "--volatilities <file>",
      "swaption or cap quotes, which price Europeans and fit Bermudans; may be repeated",
      repeated,
    )
    .addOption(oneOf("--volatility-units <unit>", "--units for the volatilities alone", ["percent", "bp", "decimal"]))
    .option(
      "--mean-reversion <decay>",
      "of the Gaussian factor for Bermudans with no --model (default: 0.03)",
      meanReversion,
    );
  addCurveFlags(command);
  addQuoteFlags(command);
  addMethodFlags(command);
  addOutputFlags(command);
  addReadingFlags(command);
}

export const REDIS_FORM: string = "redis://[user:password@]host[:port][/database]";

export function workersOption(): Option {
  return new Option("--workers <n>", "the threads to price on (default: one for each core)").argParser(
    between(1, 1024, "whole"),
  );
}

export function addPoolFlags(command: Command): void {
  command
    .optionsGroup("Large jobs:")
    .addOption(workersOption())
    .option("--redis <url>", `price on the machines that run \`tenor worker\` on this Redis: ${REDIS_FORM}`)
    .option(
      "--wait <seconds>",
      "how long to go on without Redis or without a worker (default: 15)",
      between(0, 86_400),
    );
}

/** The command's file. In `--curve a.csv book.csv` the list of curves has taken it, so it is taken back. */
export function fileOf(command: Command): string {
  const { curve = [], projectionCurve = [] } = command.opts<{ curve?: string[]; projectionCurve?: string[] }>();
  const file = command.args[0] ?? [curve, projectionCurve].find((list) => list.length > 1)?.pop();
  return file ?? command.error("error: missing required argument 'file'");
}
