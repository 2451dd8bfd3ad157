// The last step of the build. V8 compiles a function when it is first called, so the usual calls are made before saving.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import bundle from "../bin/bundle.js";

// Source that is all ASCII loads several times faster, and the bundler leaves other letters in regular expressions.
const source = new URL("../dist/main.cjs", import.meta.url);
const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
writeFileSync(source, readFileSync(source, "utf8").replace(/[\u0080-\uffff]/g, escaped));

const { main, saveBytecode } = bundle.loadBundle();
const folder = mkdtempSync(path.join(tmpdir(), "tenor-build-"));
const [requests, model, curve, book, output] = ["r.json", "m.json", "c.csv", "b.csv", "out"].map((name) =>
  path.join(folder, name),
);
try {
  await main(["models", "--format", "json", "--output", output]);
  const usual = JSON.parse(readFileSync(output, "utf8")).map(({ presets }) => presets[0].request);
  writeFileSync(requests, JSON.stringify(usual));
  writeFileSync(model, JSON.stringify(usual[0].model));
  writeFileSync(curve, "Date,1 Yr,10 Yr\n01/15/2025,4,4.5\n");
  writeFileSync(book, "type,start,maturity,frequency,strike\ncap,6m,5y,2,4%\n");
  await main(["price", requests, "--format", "json", "--output", output]);
  await main(["price", book, "--model", model, "--curve", curve, "--output", output]);
  writeFileSync(curve, "maturity,zero rate (%)\n1y,4.1\n10y,4.5\n");
  writeFileSync(book, "id,type,side,expiry,tenor,frequency,fixedRate,notional\na,swaption,payer,1y,5y,2,atm,1\n");
  await main(["price", book, "--model", model, "--curve", curve, "--output", output]);
  saveBytecode();
} finally {
  rmSync(folder, { recursive: true });
}
