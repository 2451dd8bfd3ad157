import { strToU8, zipSync } from "fflate";

export const file = (content, name = "f.csv") => ({
  name,
  bytes: typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content),
});

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

export function workbookOf(sheetData, styles?) {
  const parts = {
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets><sheet name="One" sheetId="1" r:id="a"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="${RELATIONS}/worksheet" Target="worksheets/sheet1.xml"/>${styles ? `<Relationship Id="b" Type="${RELATIONS}/styles" Target="styles.xml"/>` : ""}</Relationships>`,
    ...(styles && { "xl/styles.xml": `<styleSheet ${MAIN}>${styles}</styleSheet>` }),
    "xl/worksheets/sheet1.xml": `<worksheet ${MAIN}>${sheetData}</worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), { level: 1 });
}

export function workbook(csv) {
  const cell = (text, at) =>
    text === ""
      ? ""
      : Number.isNaN(+text)
        ? `<c r="${at}" t="inlineStr"><is><t>${text}</t></is></c>`
        : `<c r="${at}"><v>${text}</v></c>`;
  const rows = csv
    .trim()
    .split("\n")
    .map((line, i) => {
      const cells = line.split(",").map((text, k) => cell(text, String.fromCharCode(65 + k) + (i + 1)));
      return `<row r="${i + 1}">${cells.join("")}</row>`;
    });
  return workbookOf(`<sheetData>${rows.join("")}</sheetData>`);
}

export const BOOK = `id,type,side,expiry,tenor,frequency,fixedRate,start,maturity,strike,notional
a,swaption,payer,5y,5y,2,4.25%,,,,10000000
b,cap,,,,4,,3m,2030-04-15,450bp,2500000.5
`;
export const TREASURY = `Date,"1 Mo","1.5 Month","3 Mo","1 Yr","10 Yr"
04/11/2025,4.37,4.35,4.34,4.04,4.48
01/02/2025,4.45,,4.36,4.17,4.57
10/11/10,,,,,
1/4/99,,,4.49,4.58,4.69`;
export const ZEROS = "maturity,zero rate\n0.5,0.0421\n1,0.0405\n10,0.0443\n";
export const MATRIX = "Normal volatility (bp)\nexpiry,1y,5y\n6m,104.5,106\n2y,,101.5\n";
export const SERIES = "observation_date,DTB3\n2020-03-24,0.01\n2020-03-25,\n2020-03-26,-0.05\n2020-03-13,0.27\n";
export const ORE = `20160205 IR_SWAP/RATE/EUR/2D/1D/1Y -0.003
20160205 IR_SWAP/RATE/EUR/2D/1D/10Y 0.004
20160205 IR_SWAP/RATE/EUR/2D/1D/2Y -3.5e-03
20160205 MM/RATE/EUR/2D/6M 0.0002
20160205 FRA/RATE/EUR/6M/6M -0.0004
20160205 IR_SWAP/RATE/EUR/2D/6M/10Y 0.007
20160205 SWAPTION/RATE_NVOL/EUR/5Y/5Y/ATM 0.0074
20160205 SWAPTION/RATE_LNVOL/USD/5Y/5Y/ATM 0.46
20160205 CAPFLOOR/RATE_NVOL/EUR/5Y/6M/0/0/0.01 0.006
`;
export const REQUESTS =
  '[{"id":"a","model":{"type":"cir","rate":0.04},"instrument":{"type":"zero-bond","maturity":5}}]';

/** A value with its numbers rounded to twelve digits, and without its undefined fields. */
export const rounded = (value) =>
  JSON.parse(JSON.stringify(value, (_, one) => (typeof one === "number" ? Number(one.toPrecision(12)) : one)));
