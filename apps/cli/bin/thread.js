// What each worker thread runs: the same bundle as the command, from the same bytecode.
const { loadBundle } = require("./bundle.js");

exports.runTask = loadBundle().loadRunner();
