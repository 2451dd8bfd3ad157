/** One record of a table, with its cells trimmed and the line on which it starts. */
export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
  /** A quotation mark opens and never closes, so the cells cannot be trusted. */
  readonly unclosed?: boolean;
}

const DELIMITERS: readonly string[] = [",", ";", "\t", "|"];
const MOST_LINES_IN_CELL: number = 20;

/** The cells of a record that has quotation marks, or undefined while one is still open. */
function splitQuoted(record: string, delimiter: string): string[] | undefined {
  const cells: string[] = [];
  for (let at = 0; at <= record.length; ) {
    while (record[at] === " ") at++;
    let cell = "";
    for (let opened = false; record[at] === '"'; opened = true) {
      const close = record.indexOf('"', at + 1);
      if (close < 0) return undefined;
      cell += (opened ? '"' : "") + record.slice(at + 1, close);
      at = close + 1;
    }
    const next = record.indexOf(delimiter, at);
    const end = next < 0 ? record.length : next;
    cells.push(cell + record.slice(at, end));
    at = end + 1;
  }
  return cells;
}

/** The record that starts on line `first`, and its last line; undefined if a quotation mark is never closed. */
function quotedRecord(
  lines: readonly string[],
  first: number,
  delimiter: string,
): { cells: string[]; last: number } | undefined {
  const own = splitQuoted(lines[first], delimiter);
  if (own) return { cells: own, last: first };
  // A cell may hold line breaks. A stray mark must not swallow the rows below, so the closing one has to end a cell.
  for (let last = first + 1; last < Math.min(lines.length, first + MOST_LINES_IN_CELL); last++) {
    const close = lines[last].replaceAll('""', "").split('"')[1];
    if (close === undefined) continue;
    if (close.trim() !== "" && !close.startsWith(delimiter)) break;
    const cells = splitQuoted(lines.slice(first, last + 1).join("\n"), delimiter);
    if (cells) return { cells, last };
  }
  return undefined;
}

/** Trims cells in place, and says whether any has content. */
export function trimAll(cells: string[]): boolean {
  let filled = false;
  for (let k = 0; k < cells.length; k++) {
    cells[k] = cells[k].trim();
    filled ||= cells[k] !== "";
  }
  return filled;
}

/** The cells of a line without quotation marks. For a short line this is faster than `split`. */
export function plainCells(line: string, delimiter: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let end = line.indexOf(delimiter); end >= 0; end = line.indexOf(delimiter, start)) {
    cells.push(line.slice(start, end));
    start = end + 1;
  }
  cells.push(line.slice(start));
  return cells;
}

/** Text whose lines all end in a line feed, whatever they ended in. */
export function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r{0,2}\n|\r/g, "\n") : text;
}

/**
 * The records of delimited text, less the empty ones. `firstLine` numbers a piece cut from a longer file.
 * @example splitRows('a,"b,c"', ",") // [{ line: 1, cells: ["a", "b,c"] }]
 */
export function splitRows(text: string, delimiter: string, firstLine: number = 1): Row[] {
  const lines = withLineFeeds(text).split("\n");
  const rows: Row[] = [];
  for (let i = 0; i < lines.length; i++) {
    const line = firstLine + i;
    const quoted = lines[i].includes('"') ? quotedRecord(lines, i, delimiter) : null;
    const cells = quoted ? quoted.cells : lines[i].split(delimiter);
    if (quoted === undefined) {
      rows.push({ line, cells, unclosed: true });
      continue;
    }
    if (quoted) i = quoted.last;
    if (trimAll(cells)) rows.push({ line, cells });
  }
  return rows;
}

/**
 * Where the record ends that holds the line feed at `feed`: just after its own last one. The text starts with a record.
 * Undefined if only more text can tell.
 */
export function recordEnd(text: string, feed: number, delimiter: string): number | undefined {
  if (!text.slice(0, feed).includes('"')) return feed + 1;
  let ahead = feed;
  for (let i = 0; i < MOST_LINES_IN_CELL && ahead >= 0; i++) ahead = text.indexOf("\n", ahead + 1);
  if (ahead < 0) return undefined;
  const lines = text.slice(0, ahead).split("\n");
  let end = 0;
  for (let i = 0; end <= feed; ) {
    const last = (lines[i].includes('"') && quotedRecord(lines, i, delimiter)?.last) || i;
    while (i <= last) end += lines[i++].length + 1;
  }
  return end;
}

/** The delimiter that cuts the most of the first lines into equally many cells. A comma loses a tie: it may be decimal. */
export function detectDelimiter(text: string): string {
  const declared = /^"?sep=(.)"?\r?\n/i.exec(text);
  if (declared) return declared[1];
  const sample = text.slice(0, 20_000);
  const agreement = (delimiter: string): number => {
    const rowsOfWidth = new Map<number, number>();
    for (const { cells } of splitRows(sample, delimiter))
      if (cells.length > 1) rowsOfWidth.set(cells.length, (rowsOfWidth.get(cells.length) ?? 0) + 1);
    return Math.max(0, ...rowsOfWidth.values());
  };
  const lines = withLineFeeds(sample)
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  const scores = DELIMITERS.map(agreement);
  const best = Math.max(...scores);
  // A title with a comma in it is no table.
  const marked = DELIMITERS[scores.lastIndexOf(best)];
  if (best > 1 || (best === 1 && 2 * lines.filter((line) => line.includes(marked)).length >= lines.length))
    return marked;
  // Columns that are lined up with runs of blanks may have single blanks inside their cells.
  const widths = lines
    .slice(1)
    .slice(-4, lines.length > 3 ? -1 : undefined)
    .map((line) => line.split(/ {2,}|\t/).length);
  const isAligned = widths[0] > 1 && widths.every((width) => width === widths[0]);
  return isAligned && lines.some((line) => /\S \S/.test(line) && line.split(/ {2,}|\t/).length === widths[0])
    ? "  "
    : " ";
}
