import type { JsonSchema } from "@x/pricers";
import type { VNode } from "preact";
import { Field } from "../form/fields.js";
import type { BookFiles } from "../state/book-files.js";
import { changedAt, valueAt } from "../state/tree.js";
import type { FileOptions } from "../worker/files.js";

const UNITS: readonly string[] = ["percent", "bp", "decimal"];

const OPTIONS: { readonly [Key in keyof FileOptions]: JsonSchema } = {
  date: { description: "The day to read, as YYYY-MM-DD; the latest by default" },
  index: { description: "That swap rates and quotes are on, such as SOFR or EURIBOR-6M" },
  curveUnits: { enum: UNITS, description: "Of a curve whose rates state none" },
  curveType: { enum: ["zero", "par", "discount"], description: "What a plain table holds" },
  interpolation: {
    enum: ["log-linear", "cubic-spline", "monotone-convex"],
    description: "Between the curve's pillars",
  },
  units: { enum: UNITS, description: "Of trades and quotes whose rates state none" },
  volatility: { enum: ["normal", "black"], description: "What a matrix of quotes holds" },
  frequency: { type: "number", description: "Payments a year of quoted swaptions (2) or caps (4)" },
  shift: { type: "number", description: "Of Black volatilities, as a decimal" },
  columns: { description: "What columns hold, such as Size=notional:millions,Desk=ignore" },
  curveColumns: { description: "The same, for the curve alone" },
  termUnit: { enum: ["days", "weeks", "months", "years"], description: "Of maturities that are bare numbers" },
  dateOrder: { enum: ["dmy", "mdy"], description: "Of dates such as 03/04/2025" },
  decimalMark: { enum: ["point", "comma"], description: "Of figures such as 1,234" },
  encoding: { description: "Such as windows-1252" },
  sheet: { description: "Of a workbook; the first by default" },
  curveName: { description: "One of a file's curves, such as EUR-6M" },
  quoteSet: { description: "One of a file's sets of quotes, such as EUR-swaption-normal" },
};

/** Each is labelled as the command line's flag, which is what a reader's message asks for. */
export function ReadingOptions({ options, setOptions }: Pick<BookFiles, "options" | "setOptions">): VNode {
  return (
    <details class="full reading">
      <summary>Options for a file that can be read in two ways</summary>
      <div class="with-hints">
        {Object.entries(OPTIONS).map(([key, schema]) => (
          <Field
            key={key}
            label={`--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`}
            steps={["options", key]}
            schema={schema}
            value={valueAt(options, [key])}
            required={false}
            onChange={(value) => setOptions(changedAt(options, [key], value))}
          />
        ))}
      </div>
    </details>
  );
}
