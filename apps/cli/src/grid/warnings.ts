// Over a grid, one cause gives a warning at every point, with other figures each time.

/** A number that stands alone: not a part of a date, a path such as factors[0], or a word such as 6M. */
const FIGURE: RegExp = /(?<=^|[\s(])(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?%?)(?=[.,;:)]*(?:\s|$))/;

interface Cause {
  /** The words, and between them the least and the greatest of each figure. */
  readonly least: string[];
  readonly greatest: string[];
}

function wordsOf(parts: readonly string[]): string {
  return parts.filter((_, i) => i % 2 === 0).join("\0");
}

/** Gives, for each of the warnings, one sentence that it shares with all that differ from it only in their figures. */
export function mergedWarnings(warnings: readonly string[]): (warning: string) => string {
  const causes = new Map<string, Cause>();
  const causeOf = new Map<string, Cause>();
  for (const warning of new Set(warnings)) {
    const parts = warning.split(FIGURE);
    const cause = causes.get(wordsOf(parts)) ?? { least: [...parts], greatest: [...parts] };
    for (let i = 1; i < parts.length; i += 2) {
      if (Number.parseFloat(parts[i]) < Number.parseFloat(cause.least[i])) cause.least[i] = parts[i];
      if (Number.parseFloat(parts[i]) > Number.parseFloat(cause.greatest[i])) cause.greatest[i] = parts[i];
    }
    causes.set(wordsOf(parts), cause);
    causeOf.set(warning, cause);
  }
  return (warning) => {
    const { least, greatest } = causeOf.get(warning) as Cause;
    return least.map((part, i) => (part === greatest[i] ? part : `${part} to ${greatest[i]}`)).join("");
  };
}
