import { expect, test } from "vitest";
import { read, tenor, write } from "./tenor.js";

test("price --plot draws the boundary of one trade, and prices them all", () => {
  const rows = tenor("price examples/bermudans.json --id bermudan --plot boundary.svg --format json").json();
  expect(rows.map(({ id }) => id)).toEqual(["bermudan", "american"]);
  expect(read("boundary.svg")).toMatch(
    /exercise boundary of bermudan[\s\S]*<path d="M[\d. ]+h0(L[\d. ]+){8}"[\s\S]*exercise above this/,
  );
});

test("a book's only trade with early exercise needs no --id", () => {
  write(
    "callable.csv",
    "id,type,maturity,couponRate,frequency,callFrom,putFrom,putPrice\nplain,coupon-bond,5y,4%,1,,,\n<both>,coupon-bond,5y,4%,1,1y,2y,0.98\n",
  );
  tenor("price callable.csv --model examples/models/vasicek.json --plot callable.svg");
  expect(read("callable.svg")).toMatch(/of &#60;both&#62;[\s\S]*put above this[\s\S]*call below this/);
});

test.each([
  ["examples/bermudans.json --plot a.svg", /2 have early exercise; pick one with --id, as in --id bermudan/],
  ["examples/bermudans.json --plot a.svg --id other", /must name one trade, and names 0/],
  ["examples/bermudans.json --id bermudan", /without --plot every trade is priced/],
  ["examples/requests.json --plot a.svg --id bond-call", /has no exercise boundary/],
  ["- --plot a.svg", /needs a file/],
])("price %s is refused", (words, message) => {
  const { status, stderr } = tenor(`price ${words}`, words[0] === "-" ? read("examples/bermudans.json") : undefined);
  expect([status > 0, stderr]).toEqual([true, expect.stringMatching(message)]);
});
