#!/usr/bin/env node
import { main } from "../dist/smpi.js";

await main(process.argv.slice(2));
