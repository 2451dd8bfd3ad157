export const EXIT = { done: 0, someFailed: 1, unusable: 2 } as const;
export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** Text from a file, safe to show: on one line, and with no control character for the terminal to obey. */
export function oneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}

/** Writes lines to standard error. */
export function note(...lines: readonly string[]): void {
  for (const line of lines) process.stderr.write(`${oneLine(line)}\n`);
}
