// Most of a cold start is compiling, so the build saves V8's bytecode beside the bundle.
const fs = require("node:fs");
const path = require("node:path");
const { Script } = require("node:vm");

const filename = path.join(__dirname, "../dist/main.cjs");
const bytecodeFile = path.join(__dirname, "../dist/main.bytecode");

/** Bytecode from another version of Node is ignored, and the source is compiled as usual. */
function loadBundle() {
  const source = fs.readFileSync(filename, "latin1");
  const cachedData = fs.existsSync(bytecodeFile) ? fs.readFileSync(bytecodeFile) : undefined;
  const script = new Script(`(function (module, exports, require, __filename, __dirname) {${source}\n})`, {
    filename,
    cachedData,
  });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, bundle.exports, require, filename, path.dirname(filename));
  return { ...bundle.exports, saveBytecode: () => fs.writeFileSync(bytecodeFile, script.createCachedData()) };
}

module.exports = { isBuilt: fs.existsSync(filename), loadBundle };
