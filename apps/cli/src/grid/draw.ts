import { writeOutput } from "../output.js";
import { note } from "../terminal.js";
import { plotSvg, type Surface } from "./plot.js";

/** Writes the picture that `--plot` asks for, if it does. */
export async function draw(surface: Surface, file: string | undefined): Promise<void> {
  if (file === undefined) return;
  await writeOutput([plotSvg(surface)], file);
  note(`drew ${file}`);
}
