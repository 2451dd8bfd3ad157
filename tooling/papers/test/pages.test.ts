import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { plotSvg } from "../../../apps/cli/src/grid/plot.js";
import { FOLDER, tablesIn, textOf } from "../src/page.js";
import { PAGES } from "../src/pages.js";

const NUMBER = /-?\d+(?:\.(\d+))?(?:e(-?\d+))?/gi;
const SAMPLE = 8;

/** The same words, and the same numbers but for a last digit that rounding may tip. */
function expectAlike(text, stored) {
  expect(text.replace(NUMBER, "#")).toBe(stored.replace(NUMBER, "#"));
  const found = text.match(NUMBER) ?? [];
  [...stored.matchAll(NUMBER)].forEach(([figure, decimals = "", power], k) => {
    const unit = decimals || power ? 10 ** (Number(power ?? 0) - decimals.length) : 0;
    if (Math.abs(found[k] - figure) > 1.01 * unit) expect.fail(`${found[k]} is ${figure} on the page; run pnpm papers`);
  });
}

describe.each(PAGES)("$name", (page) => {
  const stored = tablesIn(textOf(page));

  test("shows every table and figure that is computed for it", () => {
    expect([...stored.keys()].sort()).toEqual(Object.keys(page.tables).sort());
    for (const name of Object.keys(page.figures)) expect(textOf(page)).toContain(`](figures/${name}.svg)`);
  });

  test.each(Object.keys(page.tables))("table %s is as computed", (name) => {
    const [{ headings, rows }, [shown, ...cells]] = [page.tables[name], stored.get(name)];
    expect([shown, cells.length]).toEqual([headings, rows.length]);
    const stride = Math.ceil(rows.length / SAMPLE);
    for (let i = Number(process.env.SEED ?? 0) % stride; i < rows.length; i += stride)
      expectAlike(rows[i]().join(" | "), cells[i].join(" | "));
  });

  for (const [name, figure] of Object.entries(page.figures))
    test(`figure ${name} is as computed`, () =>
      expectAlike(plotSvg(figure()), readFileSync(path.join(FOLDER, "figures", `${name}.svg`), "utf8")));
});

test("no figure is left over", () => {
  const names = PAGES.flatMap(({ figures }) => Object.keys(figures).map((name) => `${name}.svg`));
  expect(readdirSync(path.join(FOLDER, "figures")).sort()).toEqual(names.sort());
});

test("a wrong digit or word is noticed", () => {
  expectAlike("0.1235 | 3e-5", "0.1234 | 4e-5");
  for (const text of ["0.1236 | 4e-5", "0.1234 | 4e-6", "0.1234 | refused"])
    expect(() => expectAlike(text, "0.1234 | 4e-5")).toThrow();
});

describe("what the text draws from the tables", () => {
  /** The rows of some tables of a page, with each cell's first number under its heading. */
  function rowsOf(name, ...tables) {
    const stored = tablesIn(textOf(PAGES.find((page) => page.name === name)));
    return tables.flatMap((table) => {
      const [headings, ...rows] = stored.get(table);
      return rows.map((row) => Object.fromEntries(headings.map((one, k) => [one, Number.parseFloat(row[k])])));
    });
  }
  const gap = (rows, one, other) => Math.max(...rows.map((row) => Math.abs(row[one] - row[other])));

  test("Tahani and Li", () => {
    const [zeros, coupons] = [rowsOf("tahani-li", "2", "3", "4"), rowsOf("tahani-li", "5", "6", "7", "8")];
    const early = ({ order }) => order <= 26;
    for (const row of zeros.filter(early)) expect(Number(row["`frobenius`"].toPrecision(4))).toBe(row.printed);
    expect(gap(coupons.filter(early), "printed", "`frobenius`")).toBeLessThan(2e-7);
    expect(gap(coupons, "printed", "`frobenius`")).toBeLessThan(3e-6);
  });

  test("Repplinger", () => {
    expect(gap(rowsOf("repplinger", "5.1"), "series, printed", "series")).toBeLessThan(2.01e-6);
    const ratios = rowsOf("repplinger", "swaption-ratios");
    const [model, printed] = [ratios.slice(0, 5), ratios.slice(5)];
    expect(model[0][1.14]).toBeCloseTo(0.85, 2);
    expect([model[2][1.05] < 1, model[2][1.1] > 1, printed[1][1.14] < 1.7, printed[2][1.14] > 1.7]).not.toContain(
      false,
    );
    expect(Math.min(...printed.map((row) => row[1]))).toBeGreaterThan(1);
  });

  test("Basu's bonds", () => {
    const rows = rowsOf("basu", "1", "2", "3");
    expect([rows.filter((row) => row["LB1 printed"] > row.true).length, rows.length]).toEqual([21, 28]);
    expect(gap(rows, "LB1 printed", "LB1")).toBeCloseTo(0.032, 3);
    expect(gap(rows, "UB1 printed", "UB1")).toBeCloseTo(0.055, 3);
    expect(gap(rowsOf("basu", "4.1"), "calculated, printed", "true")).toBeCloseTo(0.37, 2);
  });

  test("Basu's options", () => {
    const [slow, fast] = [rowsOf("basu", "6.1", "6.2"), rowsOf("basu", "6.3")];
    const all = [...slow, ...fast];
    expect(all).toHaveLength(135);
    expect(gap(all, "correction", "by sums")).toBeLessThan(1.01e-4);
    expect(gap(all, "first term, printed", "first term")).toBeCloseTo(0.104, 3);
    expect(gap(all, "first term, printed", "Z cut at ±3")).toBeLessThan(0.009);
    const shortfall = (row) => 1 - row["correction, printed"] / row.correction;
    const percents = fast.filter(({ ρ }) => ρ !== 0).map((row) => Math.round(100 * shortfall(row)));
    expect([percents.length, Math.min(...percents), Math.max(...percents)]).toEqual([40, 13, 15]);
    for (const row of fast) expect(Math.abs(row["first term"] + row.correction - row.true)).toBeLessThan(0.004);
    expect(slow.filter((row) => Math.abs(shortfall(row)) > 0.03).map((row) => row["correction, printed"])).toEqual([
      0.136765, 0.15833, 0.037539, 0.016196, 0.25439755,
    ]);
  });

  test("Boafo-Yirenkyi", () => {
    const rows = rowsOf("boafo-yirenkyi", "5.7", "6.7", "7.7");
    expect(rows.filter((row) => Math.abs(row["closed form, printed"] - row.true) > 2e-5)).toHaveLength(54);
    expect(gap(rows, "closed form, printed", "true")).toBeLessThan(0.075);
    expect(rows.filter((row) => row["closed form, printed"] < 0.3 - 0.1 * Math.exp(-0.03))).toHaveLength(4);
    expect(rows.filter((row) => Math.abs(row["simulated, printed"] - row.true) > 4e-5)).toMatchObject([{ "v₀": 0.45 }]);
    expect(gap(rowsOf("boafo-yirenkyi", "6.7"), "the same, not antithetic", "true")).toBeLessThan(3e-4);
  });
});
