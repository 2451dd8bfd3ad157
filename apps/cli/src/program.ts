// The commands. Their flags are in `usage/`, and each one's code is loaded only when it runs.
import { Command } from "commander";
import { version } from "../package.json";
import { withoutPasswords } from "./terminal.js";
import { addExplain, addHedge, addPrice, addRisk, addWorker } from "./usage/books.js";
import { MARKET } from "./usage/command.js";
import { addCalibrate, addEstimate } from "./usage/fitting.js";
import { addCompare, addCurve, addDensity, addGrid, addInspect, addModels, addStrikes } from "./usage/views.js";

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
