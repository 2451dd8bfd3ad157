import type { OutputFlags } from "../options.js";
import { EXIT, type ExitStatus, note } from "../terminal.js";
import type { FailedRow } from "./price.js";

export const MOST_NAMED: number = 20;

/** Some consecutive rows, as far as a tally needs them. */
export interface CountedRows {
  readonly length: number;
  readonly failed: number;
  /** The first of the failures, each with its place among these rows. */
  readonly failures: readonly (readonly [index: number, row: FailedRow])[];
}

export interface FailureTally {
  count(row: FailedRow | { readonly id?: string | number; readonly price: number }): void;
  countPart(part: CountedRows): void;
  /** Prints the total, if any row failed. */
  finish(): ExitStatus;
}

/** Counts rows, and names the first failures on standard error unless a table on the same screen shows them. */
export function failureTally({ format, output }: OutputFlags): FailureTally {
  let rows = 0;
  let failed = 0;
  const tell = (index: number, { id, failure: { message } }: FailedRow): void => {
    if (format === "table" && output === undefined && process.stdout.isTTY && process.stderr.isTTY) return;
    const name = String(id ?? `request ${rows + index + 1}`);
    const isPlaced = message.startsWith("line ") && (id === undefined || message.startsWith(`${name}:`));
    note(isPlaced ? message : `${name}: ${message}`);
  };
  const countPart: FailureTally["countPart"] = (part) => {
    for (const [index, row] of part.failures.slice(0, Math.max(MOST_NAMED - failed, 0))) tell(index, row);
    rows += part.length;
    failed += part.failed;
  };
  return {
    count: (row) =>
      countPart(
        "failure" in row ? { length: 1, failed: 1, failures: [[0, row]] } : { length: 1, failed: 0, failures: [] },
      ),
    countPart,
    finish(): ExitStatus {
      if (failed > 0 && rows > 1) note(`${failed} of ${rows} rows failed`);
      return failed > 0 ? EXIT.someFailed : EXIT.done;
    },
  };
}
