export const EXIT = { done: 0, someFailed: 1, unusable: 2 } as const;
export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** What a terminal obeys, and the marks that make it show text in another order. */
const CONTROLS: RegExp = /[\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu;

/** Text from a file, safe to show: on one line, and with no control character for the terminal to obey. */
export function oneLine(text: string): string {
  return text.replace(CONTROLS, " ");
}

/** Output for a terminal, with each control character but the line feed spelled out as JSON spells it. */
export function withVisibleControls(text: string): string {
  return text.replace(CONTROLS, (run) =>
    run.replace(/[^\n]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`),
  );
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
