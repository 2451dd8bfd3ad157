#!/usr/bin/env node
import("../dist/main.js").catch((error) => {
  if (error.code !== "ERR_MODULE_NOT_FOUND") throw error;
  console.error("tenor: not built yet; run `npm run setup` in the repository's root");
  process.exitCode = 2;
});
