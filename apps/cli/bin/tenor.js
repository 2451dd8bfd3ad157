#!/usr/bin/env node
const { isBuilt, loadBundle } = require("./bundle.js");

if (isBuilt) loadBundle().main(process.argv.slice(2));
else {
  console.error("tenor: not built yet; run `npm run setup` in the repository's root");
  process.exitCode = 2;
}
