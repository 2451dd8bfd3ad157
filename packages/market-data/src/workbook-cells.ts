// Mends the XML of a sheet before the library reads it. The library takes an error or a formula with no value for an
// empty cell, drops the percent sign of a format, and fills in every gap up to the furthest cell, though that be blank.

/** What stands in a cell whose formula has never been worked out. */
const NO_VALUE: string = "#NO VALUE!";
const BUILT_IN_PERCENTS: readonly string[] = ["9", "10"];

function attribute(tag: string, name: string): string | undefined {
  return new RegExp(`\\s${name}=(?:"([^"]*)"|'([^']*)')`).exec(tag)?.slice(1).find(Boolean);
}

/** The numbers of the styles that show a figure as a percentage. */
export function percentStyles(xml: string): Set<string> {
  const formats = new Set(BUILT_IN_PERCENTS);
  // A sign in quotation marks, or after a backslash, is only text.
  for (const [tag] of xml.matchAll(/<(?:\w+:)?numFmt\s[^<>]*>/g))
    if (
      attribute(tag, "formatCode")
        ?.slice(0, 255)
        .replace(/&quot;.*?&quot;|\\./g, "")
        .includes("%")
    )
      formats.add(attribute(tag, "numFmtId") ?? "");
  const [, own = ""] = xml.split(/<\/?(?:\w+:)?cellXfs[\s>]/, 2);
  const styles = [...own.matchAll(/<(?:\w+:)?xf[\s/>][^<>]*/g)].map(([tag]) => attribute(tag, "numFmtId") ?? "");
  return new Set(styles.flatMap((format, i) => (formats.has(format) ? String(i) : [])));
}

function columnOf(letters: string): number {
  return [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0);
}

/** A cell as it should be read, or nothing if it is blank. One that does not give its place holds that of the next. */
function mendedCell(
  prefix: string,
  attributes: string,
  inside: string,
  percents: ReadonlySet<string>,
): string | undefined {
  const value = /<(?:\w+:)?v(?:\s[^<>]*)?>([^<]*)/.exec(inside)?.[1];
  const type = /\st=["'](\w+)/.exec(attributes)?.[1] ?? "n";
  const place = /\sr=["']\w+["']/.exec(attributes)?.[0] ?? "";
  const asText = (text: string): string => `<${prefix}c${place} t="str"><${prefix}v>${text}</${prefix}v></${prefix}c>`;
  if (type === "e") return asText(value || "#ERROR");
  if (type === "inlineStr") return undefined;
  // A formula that gives empty text has a value.
  if (!value && /<(?:\w+:)?f[\s/>]/.test(inside) && !(type === "str" && /<(?:\w+:)?v[\s/>]/.test(inside)))
    return asText(NO_VALUE);
  if (!value) return place ? "" : undefined;
  const isPercent =
    type === "n" && percents.has(/\ss=["'](\d+)/.exec(attributes)?.[1] ?? "0") && Number.isFinite(Number(value));
  // The exponent keeps 1.234% from being taken for a grouped 1234%.
  return isPercent
    ? asText(`${String(Number((100 * Number(value)).toPrecision(15))).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, "$&e0")}%`)
    : undefined;
}

/** A sheet without its blank cells and rows, and the smallest block from A1 that holds what is left. */
export function mendedSheet(
  xml: string,
  percents: ReadonlySet<string>,
): { xml: string; rows: number; columns: number } {
  const parts: string[] = [];
  const opening = /<(\w+:|)c(\s[^<>]*)?>/g;
  let [at, rows, columns] = [0, 0, 0];
  for (let match = opening.exec(xml); match; match = opening.exec(xml)) {
    const [tag, prefix, attributes = ""] = match;
    const close = tag.endsWith("/>") ? opening.lastIndex : xml.indexOf(`</${prefix}c>`, opening.lastIndex);
    if (close < 0) break;
    const end = tag.endsWith("/>") ? close : close + prefix.length + 4;
    const cell = mendedCell(prefix, attributes, xml.slice(opening.lastIndex, close), percents);
    if (cell !== undefined) {
      parts.push(xml.slice(at, match.index), cell);
      at = end;
    }
    opening.lastIndex = end;
  }
  const mended = (parts.join("") + xml.slice(at))
    .replace(/<(\w+:|)dimension\s[^<>]*\/>/, "")
    .replace(/<(\w+:|)row\s[^<>]*>(?:(?<=\/>)|\s*<\/\1row>)/g, (row) => (/\sr=/.test(row) ? "" : row));
  for (const [, letters, digits] of mended.matchAll(/\sr=["']([A-Z]{0,9})(\d+)/g))
    [rows, columns] = [Math.max(rows, Number(digits)), Math.max(columns, columnOf(letters))];
  return { xml: mended, rows, columns };
}
