#!/usr/bin/env node
import { loadProgram } from "./bundle.js";

await loadProgram().run(process.argv.slice(2));
