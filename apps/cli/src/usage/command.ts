import type { Command } from "commander";

export const MARKET: string = "--model examples/models/vasicek.json --curve examples/treasury-par-yields.csv";

export function addCommand(program: Command, usage: string, description: string, examples: readonly string[]): Command {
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
