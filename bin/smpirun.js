#!/usr/bin/env node
require("../dist/smpirun.js").main(process.argv.slice(2));
