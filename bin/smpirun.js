#!/usr/bin/env node
import { main } from "../dist/smpirun.js";

await main(process.argv.slice(2));
