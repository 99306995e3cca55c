// Reads a JSON list of SPARQL queries, runs them on an N-Triples file, and prints a list of their rows.
// Usage: node oxigraph.mjs NODE_MODULES FILE
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const [modules, triples] = process.argv.slice(2);
const { Store } = createRequire(import.meta.url)(`${modules}/oxigraph`);

const store = new Store();
store.load(readFileSync(triples, "utf8"), { format: "application/n-triples" });
const plain = (solution) => Object.fromEntries([...solution].map(([variable, term]) => [variable, term.value]));
const queries = JSON.parse(readFileSync(0, "utf8"));
console.log(JSON.stringify(queries.map((query) => store.query(query).map(plain))));
