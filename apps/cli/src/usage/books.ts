// The flags of the commands that work on a whole book.
import type { Command } from "commander";
import { plotOption } from "../grid/plot-option.js";
import { addPoolFlags, addPricingFlags, between, fileOf, isoDate, REDIS_FORM, workersOption } from "../options.js";
import { addCommand, MARKET } from "./command.js";

export function addPrice(program: Command): void {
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
      process.exitCode = await (await import("../commands/price.js")).runPrice(fileOf(command), command.opts());
    });
  addPricingFlags(command);
  addPoolFlags(command);
}

export function addRisk(program: Command): void {
  const command = addCommand(program, "risk BOOK --curve FILE", "Revalue a book under each day's move of the market", [
    `examples/book.csv ${MARKET} --confidence 0.75`,
  ])
    .argument("[book]", "the book or the requests; - is standard input")
    .option("--confidence <share>", "of value at risk and expected shortfall", between(0.5, 0.9999), 0.99)
    .option("--days <n>", "use only the latest n moves (default: all up to --date)", between(1, 100_000, "whole"))
    .option("--method <type>", "price every row by this method")
    .action(async (): Promise<void> => {
      process.exitCode = await (await import("../commands/risk.js")).runRisk(fileOf(command), command.opts());
    });
  addPricingFlags(command);
  addPoolFlags(command);
}

export function addHedge(program: Command): void {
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
      process.exitCode = await (await import("../commands/hedge.js")).runHedge(fileOf(command), command.opts());
    });
  addPricingFlags(command);
}

export function addExplain(program: Command): void {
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
      process.exitCode = await (await import("../commands/explain.js")).runExplain(fileOf(command), command.opts());
    });
  addPricingFlags(command);
}

export function addWorker(program: Command): void {
  const command = addCommand(program, "worker --redis URL", "Price the books that `price` and `risk` send to a Redis", [
    "--redis redis://localhost:6379",
  ])
    .requiredOption("--redis <url>", `${REDIS_FORM}; TENOR_REDIS_PASSWORD may hold the password`)
    .addOption(workersOption())
    .action(async (): Promise<void> => {
      await (await import("../commands/worker.js")).runWorker(command.opts());
    });
}
