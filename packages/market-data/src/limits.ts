/** The most that is read whole. At these limits a reader still fits in a heap of 512 MB. */
export const FILE_LIMITS: {
  /** Of a file, and of what a workbook unpacks to. */
  readonly bytes: number;
  /** Of a table or of JSON Lines, empty lines included; and the requests of a JSON list. */
  readonly lines: number;
  /** The rows of a table times its widest, or the values of JSON. */
  readonly cells: number;
  /** Of the lists and objects of JSON. */
  readonly depth: number;
} = { bytes: 64 * 2 ** 20, lines: 250_000, cells: 4_000_000, depth: 32 };

/** Whether `letters` occur more than `most` times in all, found without cutting the text up. */
export function occursOver(text: string, letters: string, most: number): boolean {
  let count = 0;
  for (const letter of text.length > most ? letters : "")
    for (let at = text.indexOf(letter); at >= 0; at = text.indexOf(letter, at + 1)) if (++count > most) return true;
  return false;
}

/** The reason to give for a file that is over a limit. */
export function overLimit(limit: "bytes" | "lines" | "cells"): string {
  const amount =
    limit === "bytes" ? `${FILE_LIMITS.bytes / 2 ** 20} MiB` : `${FILE_LIMITS[limit].toLocaleString("en-US")} ${limit}`;
  return `the file is over the limit of ${amount}; split it`;
}
