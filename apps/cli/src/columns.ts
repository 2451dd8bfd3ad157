// `--columns` speaks to every table of a call, so a mistyped entry shows only once all of them have been read.
import { type ColumnReading, unusedColumns } from "@x/market-data";

const seen: ColumnReading[] = [];

export function sawColumns(columns: readonly ColumnReading[] = []): void {
  seen.push(...columns.filter(({ choice }) => choice));
}

export function checkColumnsUsed({
  columns,
  curveColumns,
}: {
  readonly columns?: string;
  readonly curveColumns?: string;
}): void {
  for (const [flag, option] of Object.entries({ "--columns": columns, "--curve-columns": curveColumns })) {
    const [entry] = unusedColumns(option, seen);
    if (entry)
      throw new Error(
        `${flag} ${entry}: no file has such a heading, or it cannot be that field; \`tenor inspect FILE\` lists the columns`,
      );
  }
}
