// The commands and their flags. Each command's code is loaded only when it runs.
import { Command } from "commander";
import { version } from "../package.json";
import { addCurveReadingFlags, addOutputFlags, addPricingFlags, addReadingFlags, fileOf } from "./options.js";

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
    .action(async (): Promise<void> => {
      process.exitCode = await (await import("./commands/price.js")).runPrice(fileOf(command), command.opts());
    });
  addPricingFlags(command);
}

function addCurve(program: Command): void {
  const command = addCommand(program, "curve FILE...", "Show a curve, or print it as JSON for a request", [
    "examples/treasury-par-yields.csv --date 2025-04-11",
  ])
    .argument("<files...>", "a curve file, or the files over which a publisher splits one")
    .action(async (files: string[]): Promise<void> => {
      await (await import("./commands/curve.js")).runCurve(files, command.opts());
    });
  addCurveReadingFlags(command);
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
      outputError: (text, write) => write(`${text.replace(/^error:/, "tenor:").replace(/\n(?=.)/g, " ")}`),
    })
    .addHelpText("after", `\nExample:\n  tenor price examples/book.csv ${MARKET}`)
    .addHelpText("after", "\nExit status: 0 all done, 1 some row failed, 2 the call or a whole file was unusable.");
  for (const add of [addPrice, addCurve, addCompare, addModels]) add(program);
  return program;
}
