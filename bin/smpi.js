#!/usr/bin/env node
require("../dist/smpi.js").main(process.argv.slice(2));
