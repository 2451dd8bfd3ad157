import { loadDefaults } from "../market.js";
import type { PricingFlags } from "../options.js";
import { writeOutput } from "../output.js";
import { counted, failureTally } from "../pipeline/failures.js";
import { formatChunks } from "../pipeline/format.js";
import { priceChunks } from "../pipeline/price.js";
import { readChunks } from "../pipeline/read.js";
import type { ExitStatus } from "../terminal.js";

export async function runPrice(path: string, flags: PricingFlags): Promise<ExitStatus> {
  const defaults = await loadDefaults(flags);
  const tally = failureTally(flags);
  const results = counted(priceChunks(readChunks(path, flags), defaults), tally);
  await writeOutput(formatChunks(results, flags.format), flags.output);
  return tally.finish();
}
