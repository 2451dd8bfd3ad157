import { InvalidArgumentError, Option } from "commander";

export function plotOption(description: string = "draw it"): Option {
  return new Option("--plot <file.svg>", description).argParser((name: string): string => {
    if (/\.svg$/i.test(name)) return name;
    throw new InvalidArgumentError("It writes SVG, so its name must end in .svg.");
  });
}
