// Runs Cypher in Kuzu. Prints the last statement's rows, and on standard error the seconds from opening the
// database to having them. Usage: node kuzu.cjs DATABASE read|write STATEMENT...
const { Connection, Database } = require("kuzu");

const [path, mode, ...statements] = process.argv.slice(2);
const defaultBufferSize = 0;
const compressed = true;

const start = performance.now();
const database = new Database(path, defaultBufferSize, compressed, mode === "read");
const connection = new Connection(database);
let rows = [];
for (const statement of statements) {
  const result = connection.querySync(statement);
  rows = result.getAllSync();
  result.close();
}
console.error((performance.now() - start) / 1000);
console.log(rows.map((row) => Object.values(row).join("\t")).join("\n"));
connection.closeSync();
database.closeSync();
