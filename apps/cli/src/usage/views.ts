// The flags of the commands that show one file, trade or model.
import type { Command } from "commander";
import { plotOption } from "../grid/plot-option.js";
import {
  addCreditFlags,
  addCurveReadingFlags,
  addOutputFlags,
  addPricingFlags,
  addQuoteFlags,
  addReadingFlags,
  between,
  fileOf,
  numeric,
  oneOf,
  repeated,
} from "../options.js";
import { addCommand } from "./command.js";

export function addCurve(program: Command): void {
  const command = addCommand(program, "curve FILE...", "Show a curve, or print it as JSON for a request", [
    "examples/treasury-par-yields.csv --date 2025-04-11",
    "examples/cds-spreads.csv --curve examples/sofr-swaps.csv",
    "--model examples/models/fong-vasicek.json --plot curve.svg",
  ])
    .argument("[files...]", "a curve of rates or of credit spreads, or the files over which a publisher splits one")
    .option("--curve <files...>", "for credit spreads: the discount curve")
    .option("--model <file>", "in place of a file: show the curve that this model gives by itself")
    .option("--years <n>", "how far the model's curve runs (default: 30)", between(1, 100, "whole"))
    .addOption(plotOption())
    .action(async (files: string[]): Promise<void> => {
      process.exitCode = await (await import("../commands/curve.js")).runCurve(files, command.opts());
    });
  addCreditFlags(command);
  addCurveReadingFlags(command);
  addOutputFlags(command);
  addReadingFlags(command);
}

export function addInspect(program: Command): void {
  const command = addCommand(
    program,
    "inspect FILE",
    "Show what each column of a file gives, and its first rows as read",
    ["examples/book.csv", "examples/treasury-par-yields.csv --as series --column 10y"],
  )
    .argument("<file>", "a book, quotes, a curve or a series; - is standard input")
    .addOption(
      oneOf("--as <kind>", "what to read it as (default: what it looks like)", [
        "book",
        "quotes",
        "curve",
        "credit",
        "series",
      ]),
    )
    .option("--rows <n>", "how many rows to show (default: 5)", between(0, 250_000, "whole"))
    .option("--column <heading>", "the series, if the file has several")
    .action(async (file: string): Promise<void> => {
      process.exitCode = await (await import("../commands/inspect.js")).runInspect(file, command.opts());
    });
  addCurveReadingFlags(command);
  addQuoteFlags(command);
  addOutputFlags(command);
  addReadingFlags(command);
}

export function addCompare(program: Command): void {
  const command = addCommand(program, "compare FILE", "Price each request by every method that applies", [
    "examples/requests.json",
  ])
    .argument("[file]", "the requests or the book; - is standard input")
    .action(async (): Promise<void> => {
      process.exitCode = await (await import("../commands/compare.js")).runCompare(fileOf(command), command.opts());
    });
  addPricingFlags(command);
}

export function addGrid(program: Command): void {
  const command = addCommand(program, "grid FILE --vary PATH=FROM:TO:COUNT", "Price one trade over one or two fields", [
    "examples/requests.json --id 5y-into-5y --vary fixedRate=3%:5%:9 --vary expiry=1y:5y:5 --plot grid.svg",
  ])
    .argument("[file]", "a request, or a book; - is standard input")
    .requiredOption(
      "--vary <PATH=FROM:TO:COUNT>",
      "a field, such as model.factors[0].volatility; once or twice",
      repeated,
    )
    .option("--id <id>", "the trade, if the file has several")
    .option(
      "--value <name>",
      "what to show: price, a Greek such as dv01, or a detail such as normalVolatility",
      "price",
    )
    .addOption(plotOption())
    .option("--method <type>", "price by this method")
    .option("--greeks", "add all sensitivities to JSON and CSV")
    .action(async (): Promise<void> => {
      process.exitCode = await (await import("../commands/grid.js")).runGrid(fileOf(command), command.opts());
    });
  addPricingFlags(command);
}

export function addStrikes(program: Command): void {
  const command = addCommand(program, "strikes FILE --strikes FROM:TO:COUNT", "Price one option at many strikes", [
    "examples/requests.json --id bond-call --strikes 0.8:0.88:17 --value blackVolatility --plot smile.svg",
  ])
    .argument("[file]", "a request, or a book; - is standard input")
    .requiredOption("--strikes <FROM:TO:COUNT>", "a geometric ladder, for the fractional FFT; or a list, as 3%,4%,5%")
    .option("--id <id>", "the trade, if the file has several")
    .option("--value <name>", "what to show: price, or a detail such as blackVolatility", "price")
    .addOption(plotOption())
    .action(async (): Promise<void> => {
      await (await import("../commands/strikes.js")).runStrikes(fileOf(command), command.opts());
    });
  addPricingFlags(command);
}

export function addDensity(program: Command): void {
  const command = addCommand(program, "density [FILE]", "Show the density of the average variance, or of a bond", [
    "--model examples/models/spread-sv.json --years 1 --plot density.svg",
    "examples/requests.json --id 5y-into-5y --of bond --order 6",
  ])
    .argument("[file]", "a request, or a book; - is standard input")
    .addOption(
      oneOf("--of <what>", "the variance averaged until the expiry, or the value then of the option's bond", [
        "variance",
        "bond",
      ]).default("variance"),
    )
    .option("--years <n>", "with --model and no file: how long the variance is averaged over", numeric)
    .option("--id <id>", "the trade, if the file has several")
    .addOption(plotOption())
    .action(async (file: string | undefined): Promise<void> => {
      const mayBeInList = command.opts().years === undefined && command.opts().curve?.length > 1;
      await (await import("../commands/density.js")).runDensity(mayBeInList ? fileOf(command) : file, command.opts());
    });
  addPricingFlags(command);
}

export function addModels(program: Command): void {
  const command = addCommand(program, "models [TYPE]", "List the models, their fields, instruments and methods", [
    "",
    "fong-vasicek",
  ])
    .argument("[type]", "show only this model")
    .action(async (type: string | undefined): Promise<void> => {
      await (await import("../commands/models.js")).runModels(type, command.opts());
    });
  addOutputFlags(command);
}
