import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { bookRows, readTrades, workbookOf } from "../src/index.js";

const instrument = { type: "zero-bond", maturity: "5y", notional: 1e7 / 3 };

test("text stays text in a workbook, and numbers keep every digit", async () => {
  const ids = ["=HYPERLINK(1)", "+1", '<b>&amp;"', "007", "2025-01-02", "€ 😀"];
  const bytes = await workbookOf([{ name: "book", rows: bookRows(ids.map((id) => ({ id, instrument }))) }]);
  expect(strFromU8(unzipSync(bytes)["xl/worksheets/sheet1.xml"])).not.toContain("<f");
  const { trades } = await readTrades({ name: "book.xlsx", bytes });
  expect(trades.map(({ request }) => request)).toEqual(ids.map((id) => ({ id, instrument })));
});

test("a character that XML cannot hold is spelled as Excel spells it", async () => {
  const bytes = await workbookOf([{ name: "a", rows: [["bell\u0007 _x0041_"]] }]);
  expect(strFromU8(unzipSync(bytes)["xl/sharedStrings.xml"])).toContain("bell_x0007_ _x005F_x0041_");
});

test("a workbook past the limit is refused", () =>
  expect(workbookOf([{ name: "a", rows: new Array(3000).fill(new Array(1000).fill(1)) }])).rejects.toThrow(
    "write CSV",
  ));
