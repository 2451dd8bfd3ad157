// The commands and their flags. Each command's code is loaded only when it runs.
import { Command } from "commander";
import { version } from "../package.json";
import { plotOption } from "./grid/plot-option.js";
import {
  addCreditFlags,
  addCurveFlags,
  addCurveReadingFlags,
  addMethodFlags,
  addOutputFlags,
  addPoolFlags,
  addPricingFlags,
  addQuoteFlags,
  addReadingFlags,
  between,
  fileOf,
  isoDate,
  numeric,
  oneOf,
  REDIS_FORM,
  repeated,
  share,
  workersOption,
} from "./options.js";
import { withoutPasswords } from "./terminal.js";

const MARKET: string = "--model examples/models/vasicek.json --curve examples/treasury-par-yields.csv";

function addCommand(program: Command, usage: string, description: string, examples: readonly string[]): Command {
  const [name, ...operands] = usage.split(" ");
  return program
    .command(name)
    .usage([...operands, "[options]"].join(" "))
    .description(description)
    .addHelpText(
      "after",
      `\nExamples:\n${examples.map((example) => `  tenor ${name} ${example}`.trimEnd()).join("\n")}`,
    );
}

function addPrice(program: Command): void {
  const command = addCommand(program, "price FILE", "Price requests (JSON, JSON Lines) or a book (CSV, xlsx)", [
    `examples/book.csv ${MARKET}`,
    "examples/requests.json --format json",
  ])
    .argument("[file]", "the requests or the book; - is standard input")
    .option("--method <type>", "price every row by this method; `tenor models` lists them")
    .option("--greeks", "add sensitivities")
    .addOption(plotOption("draw the exercise boundary of a trade with early exercise"))
    .option("--id <id>", "the trade to draw, if several have early exercise")
    .action(async (): Promise<void> => {
      process.exitCode = await (await import("./commands/price.js")).runPrice(fileOf(command), command.opts());
    });
  addPricingFlags(command);
  addPoolFlags(command);
}

function addRisk(program: Command): void {
  const command = addCommand(program, "risk BOOK --curve FILE", "Revalue a book under each day's move of the market", [
    `examples/book.csv ${MARKET} --confidence 0.75`,
  ])
    .argument("[book]", "the book or the requests; - is standard input")
    .option("--confidence <share>", "of value at risk and expected shortfall", between(0.5, 0.9999), 0.99)
    .option("--days <n>", "use only the latest n moves (default: all up to --date)", between(1, 100_000, "whole"))
    .option("--method <type>", "price every row by this method")
    .action(async (): Promise<void> => {
      process.exitCode = await (await import("./commands/risk.js")).runRisk(fileOf(command), command.opts());
    });
  addPricingFlags(command);
  addPoolFlags(command);
}

function addHedge(program: Command): void {
  const command = addCommand(
    program,
    "hedge BOOK",
    "Find the swaps and options that flatten a book's buckets of risk",
    ["examples/sofr-book.csv --market examples/market.csv --output hedges.csv"],
  )
    .argument("[book]", "the book or the requests; - is standard input")
    .option("--method <type>", "price the book by this method")
    .action(async (): Promise<void> => {
      // What goes to a pipe or a file is meant to be priced.
      const isShown = process.stdout.isTTY && command.opts().output === undefined;
      if (command.getOptionValueSource("format") === "default" && !isShown) command.setOptionValue("format", "csv");
      process.exitCode = await (await import("./commands/hedge.js")).runHedge(fileOf(command), command.opts());
    });
  addPricingFlags(command);
}

function addExplain(program: Command): void {
  const command = addCommand(
    program,
    "explain BOOK --from DAY --to DAY",
    "Split a book's change in value into time, curve and volatility",
    ["examples/sofr-book.csv --market examples/market.csv --from 2025-02-07 --to 2025-02-10"],
  )
    .argument("[book]", "the book or the requests; - is standard input")
    .requiredOption("--from <YYYY-MM-DD>", "the first day, from which the trades' terms count", isoDate)
    .requiredOption("--to <YYYY-MM-DD>", "the second day", isoDate)
    .option("--method <type>", "price every row by this method")
    .action(async (): Promise<void> => {
      process.exitCode = await (await import("./commands/explain.js")).runExplain(fileOf(command), command.opts());
    });
  addPricingFlags(command);
}

function addWorker(program: Command): void {
  const command = addCommand(program, "worker --redis URL", "Price the books that `price` and `risk` send to a Redis", [
    "--redis redis://localhost:6379",
  ])
    .requiredOption("--redis <url>", `${REDIS_FORM}; TENOR_REDIS_PASSWORD may hold the password`)
    .addOption(workersOption())
    .action(async (): Promise<void> => {
      await (await import("./commands/worker.js")).runWorker(command.opts());
    });
}

function addCurve(program: Command): void {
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
      process.exitCode = await (await import("./commands/curve.js")).runCurve(files, command.opts());
    });
  addCreditFlags(command);
  addCurveReadingFlags(command);
  addOutputFlags(command);
  addReadingFlags(command);
}

function addInspect(program: Command): void {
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
      process.exitCode = await (await import("./commands/inspect.js")).runInspect(file, command.opts());
    });
  addCurveReadingFlags(command);
  addQuoteFlags(command);
  addOutputFlags(command);
  addReadingFlags(command);
}

function addCompare(program: Command): void {
  const command = addCommand(program, "compare FILE", "Price each request by every method that applies", [
    "examples/requests.json",
  ])
    .argument("[file]", "the requests or the book; - is standard input")
    .action(async (): Promise<void> => {
      process.exitCode = await (await import("./commands/compare.js")).runCompare(fileOf(command), command.opts());
    });
  addPricingFlags(command);
}

function addGrid(program: Command): void {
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
      process.exitCode = await (await import("./commands/grid.js")).runGrid(fileOf(command), command.opts());
    });
  addPricingFlags(command);
}

function addStrikes(program: Command): void {
  const command = addCommand(program, "strikes FILE --strikes FROM:TO:COUNT", "Price one option at many strikes", [
    "examples/requests.json --id bond-call --strikes 0.8:0.88:17 --value blackVolatility --plot smile.svg",
  ])
    .argument("[file]", "a request, or a book; - is standard input")
    .requiredOption("--strikes <FROM:TO:COUNT>", "a geometric ladder, for the fractional FFT; or a list, as 3%,4%,5%")
    .option("--id <id>", "the trade, if the file has several")
    .option("--value <name>", "what to show: price, or a detail such as blackVolatility", "price")
    .addOption(plotOption())
    .action(async (): Promise<void> => {
      await (await import("./commands/strikes.js")).runStrikes(fileOf(command), command.opts());
    });
  addPricingFlags(command);
}

function addDensity(program: Command): void {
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
      await (await import("./commands/density.js")).runDensity(mayBeInList ? fileOf(command) : file, command.opts());
    });
  addPricingFlags(command);
}

function addCalibrate(program: Command): void {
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
      process.exitCode = await (await import("./commands/calibrate.js")).runCalibrate(fileOf(command), command.opts());
    });
  addQuoteFlags(command);
  addCurveFlags(command);
  addMethodFlags(command);
  addOutputFlags(command);
  addReadingFlags(command);
}

function addEstimate(program: Command): void {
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
      await (await import("./commands/estimate.js")).runEstimate(file, command.opts());
    });
  addOutputFlags(command);
  addReadingFlags(command);
}

function addModels(program: Command): void {
  const command = addCommand(program, "models [TYPE]", "List the models, their fields, instruments and methods", [
    "",
    "fong-vasicek",
  ])
    .argument("[type]", "show only this model")
    .action(async (type: string | undefined): Promise<void> => {
      await (await import("./commands/models.js")).runModels(type, command.opts());
    });
  addOutputFlags(command);
}

export function buildProgram(): Command {
  const program = new Command("tenor")
    .description("Prices of bond options, caps, swaptions, defaultable bonds and credit-spread options")
    .version(version)
    .exitOverride()
    .configureHelp({ subcommandTerm: (command) => `${command.name()} ${command.usage().replace("[options]", "")}` })
    .configureOutput({
      outputError: (text, write) =>
        write(
          `${withoutPasswords(text)
            .replace(/^error:/, "tenor:")
            .replace(/\n(?=.)/g, " ")}`,
        ),
    })
    .addHelpText("after", `\nExample:\n  tenor price examples/book.csv ${MARKET}`)
    .addHelpText("after", "\nExit status: 0 all done, 1 some row failed, 2 the call or a whole file was unusable.");
  for (const add of [
    addPrice,
    addHedge,
    addExplain,
    addRisk,
    addCurve,
    addInspect,
    addCompare,
    addGrid,
    addStrikes,
    addDensity,
    addCalibrate,
    addEstimate,
    addModels,
    addWorker,
  ])
    add(program);
  return program;
}
