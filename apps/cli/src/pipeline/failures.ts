import type { OutputFlags } from "../options.js";
import { EXIT, type ExitStatus, note } from "../terminal.js";
import type { PricedRow } from "./price.js";

const MOST_NAMED: number = 20;

export interface FailureTally {
  count(row: PricedRow): void;
  /** Prints the total, if any row failed. */
  finish(): ExitStatus;
}

/** Counts rows, and names the first failures on standard error unless a table on the same screen shows them. */
export function failureTally({ format, output }: OutputFlags): FailureTally {
  let rows = 0;
  let failed = 0;
  return {
    count(row: PricedRow): void {
      rows++;
      if (!("failure" in row) || ++failed > MOST_NAMED) return;
      if (format === "table" && output === undefined && process.stdout.isTTY && process.stderr.isTTY) return;
      const { message } = row.failure;
      const name = String(row.id ?? `request ${rows}`);
      const isPlaced = message.startsWith("line ") && (row.id === undefined || message.startsWith(`${name}:`));
      note(isPlaced ? message : `${name}: ${message}`);
    },
    finish(): ExitStatus {
      if (failed > 0 && rows > 1) note(`${failed} of ${rows} rows failed`);
      return failed > 0 ? EXIT.someFailed : EXIT.done;
    },
  };
}

export async function* counted(
  chunks: AsyncIterable<readonly PricedRow[]>,
  tally: FailureTally,
): AsyncGenerator<readonly PricedRow[]> {
  for await (const rows of chunks) {
    for (const row of rows) tally.count(row);
    yield rows;
  }
}
