// Runs SQL in DuckDB. Prints the last statement's rows, and on standard error the seconds from opening the
// database to having them. Usage: node duckdb.cjs DATABASE read|write STATEMENT...
const { DuckDBInstance } = require("@duckdb/node-api");

async function main(path, mode, ...statements) {
  const start = performance.now();
  const database = await DuckDBInstance.create(path, {
    access_mode: mode === "read" ? "READ_ONLY" : "READ_WRITE",
    autoinstall_known_extensions: "false",
  });
  const connection = await database.connect();
  let rows = [];
  for (const statement of statements) rows = (await connection.runAndReadAll(statement)).getRows();
  console.error((performance.now() - start) / 1000);
  console.log(rows.map((row) => row.join("\t")).join("\n"));
  connection.closeSync();
  database.closeSync();
}

main(...process.argv.slice(2));
