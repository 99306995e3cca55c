// Reads a JSON list of [script, parameters], runs them in one Cozo database, and prints a list of the results.
// Usage: node cozo.mjs NODE_MODULES
import { readFileSync } from "node:fs";

const file = (name) => readFileSync(`${process.argv[2]}/cozo-lib-wasm/${name}`);
// The package does not declare that it is a module, so node would not import it by its path.
const cozo = await import(`data:text/javascript;base64,${file("cozo_lib_wasm.js").toString("base64")}`);
await cozo.default(file("cozo_lib_wasm_bg.wasm"));

const database = cozo.CozoDb.new();
const scripts = JSON.parse(readFileSync(0, "utf8"));
const results = scripts.map(([script, parameters]) => database.run(script, JSON.stringify(parameters), false));
console.log(`[${results.join(",")}]`);
