export const EXIT = { done: 0, someFailed: 1, unusable: 2 } as const;
export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** Text from a file, safe to show: on one line, and with no control character for the terminal to obey. */
export function oneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}

/** A mistyped call is repeated in its error, and may hold the URL of a Redis. */
export function withoutPasswords(text: string): string {
  return text.replace(/(:\/\/|rediss?:).*@/g, "$1***@");
}

let hasStatus: boolean = false;

/** Shows a line that the next one replaces. Empty text clears it. */
export function showStatus(text: string): void {
  if (text || hasStatus) process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  hasStatus = text !== "";
}

/** Writes lines to standard error. */
export function note(...lines: readonly string[]): void {
  showStatus("");
  for (const line of lines) process.stderr.write(`${oneLine(line)}\n`);
}
