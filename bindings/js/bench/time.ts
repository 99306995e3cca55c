// Prints the rows of a proof's answer, and then the seconds that each of several calls took, the first with compiling.
// Usage: time.js PACKAGE_FOLDER PROOF ROOT CALLS

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type * as Package from "../src/index.js";

const [folder, file, root, calls] = process.argv.slice(2) as [string, string, string, string];
const { verify } = createRequire(import.meta.url)(folder) as typeof Package;
const proof = readFileSync(file);

let rows = 0;
const seconds = Array.from({ length: Number(calls) }, () => {
  const start = performance.now();
  rows = verify(proof, [], root).rows.length;
  return (performance.now() - start) / 1000;
});
console.log(rows, ...seconds);
