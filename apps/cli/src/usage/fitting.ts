// The flags of the commands that fit a model.
import type { Command } from "commander";
import {
  addCurveFlags,
  addMethodFlags,
  addOutputFlags,
  addQuoteFlags,
  addReadingFlags,
  fileOf,
  isoDate,
  numeric,
  oneOf,
  repeated,
  share,
} from "../options.js";
import { addCommand } from "./command.js";

export function addCalibrate(program: Command): void {
  const command = addCommand(program, "calibrate QUOTES --model START", "Fit a model to option quotes", [
    "examples/swaption-volatilities.csv --model examples/models/gaussian-hjm.json --curve examples/treasury-par-yields.csv --output fit.json",
  ])
    .argument("[quotes]", "a book with a price or volatility column, a table of volatilities, or an ORE file")
    .requiredOption("--model <file>", "the model to start from")
    .option("--fix <NAME[=VALUE]>", "hold a parameter; may be repeated", repeated)
    .option("--free <NAME>", "fit a parameter that is held by default, such as spread", repeated)
    .option("--bound <NAME=LEAST:MOST>", "keep a parameter within bounds; may be repeated", repeated)
    .option("--starts <n>", "how many starts to try (default: as many as the fit needs)", numeric)
    .option("--iterations <n>", "the most iterations of one search (default: 100)", numeric)
    .option("--changes <TERMS>", "let the volatilities change at these times, as 1y,5y; or at the quotes' expiries")
    .option(
      "--strikes <FROM:TO>",
      "fit the smile at these distances from the forward, as --strikes=-200bp:200bp; for default swaps, at these spreads",
    )
    .option("--strike-step <spread>", "for default swaps: fit only strikes this far apart, as 5bp", share)
    .option("--deviations <n>", "leave out strikes over n at-the-money deviations from the forward", numeric)
    .option("--expiries <FROM:TO>", "fit only these expiries, as 3m:20y or :20y")
    .option("--tenors <FROM:TO>", "fit only these tenors")
    .option("--plot <file>", "draw the smiles and the residuals as SVG")
    .option("--method <type>", "price the quotes by this method")
    .action(async (): Promise<void> => {
      process.exitCode = await (await import("../commands/calibrate.js")).runCalibrate(fileOf(command), command.opts());
    });
  addQuoteFlags(command);
  addCurveFlags(command);
  addMethodFlags(command);
  addOutputFlags(command);
  addReadingFlags(command);
}

export function addEstimate(program: Command): void {
  const command = addCommand(
    program,
    "estimate SERIES --model TYPE",
    "Estimate a model from a history of rates or spreads",
    ["examples/simulated-short-rate.csv --model cir"],
  )
    .argument("<series>", "a table with a date on each row")
    .requiredOption("--model <type>", "vasicek, cir, fong-vasicek, longstaff-schwartz or spread-sv")
    .addOption(
      oneOf("--variance <type>", "the variance of spread-sv (default: cir)", ["cir", "gaussian", "three-halves"]),
    )
    .option("--column <heading>", "the series, if the file has several")
    .option("--from <YYYY-MM-DD>", "the first date to use", isoDate)
    .option("--to <YYYY-MM-DD>", "the last date to use", isoDate)
    .option("--drop-nonpositive", "leave out values of 0 or less, which cir and the spread models cannot take")
    .addOption(
      oneOf("--clock <clock>", "whether a weekend is three days or one (default: the likelier)", [
        "calendar",
        "trading",
      ]),
    )
    .option("--risk-free-rate <decimal>", "the rate that a spread model discounts at", numeric)
    .action(async (file: string): Promise<void> => {
      await (await import("../commands/estimate.js")).runEstimate(file, command.opts());
    });
  addOutputFlags(command);
  addReadingFlags(command);
}
