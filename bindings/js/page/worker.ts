// Checks the proof off the page's thread, so that a long check leaves the page usable and can be stopped.

import { type Row, type Value, ProofRefused, verify } from "../src/index.js";
import { type Reply, type Request, rowsPerPage } from "./messages.js";

const largestProof = 2 ** 30;
const longestCell = 2000;

let rows: Row[] = [];
let columns: string[] = [];

async function check(request: Extract<Request, { kind: "check" }>): Promise<Reply> {
  if (request.proof.size > largestProof) return { kind: "refused", reason: "it is larger than any proof, which is 1 GiB" };
  try {
    const answer = verify(await request.proof.arrayBuffer(), [], request.root, request.limits);
    rows = answer.rows;
    columns = columnsOf(rows);
    const { claim, root, t, covers, unchecked = [] } = answer;
    return { kind: "verified", claim, root, t: String(t), covers: covers?.toString(), unchecked, columns, rowCount: rows.length };
  } catch (error) {
    if (error instanceof ProofRefused) return { kind: "refused", reason: error.reason };
    return { kind: "unchecked", reason: error instanceof Error ? error.message : String(error) };
  }
}

/** A row leaves out the columns that it has no value for. */
function columnsOf(all: Row[]): string[] {
  const names = new Set<string>();
  for (const row of all) for (const name of Object.keys(row)) names.add(name);
  return [...names];
}

function textOf(value: Value): string {
  if (!Array.isArray(value)) return String(value);
  return `[${value.map((item) => (typeof item === "string" ? JSON.stringify(item) : textOf(item))).join(", ")}]`;
}

function cellOf(row: Row, column: string): string {
  const text = Object.hasOwn(row, column) ? textOf(row[column] as Value) : "";
  if (text.length <= longestCell) return text;
  return `${text.slice(0, longestCell)}… and ${(text.length - longestCell).toLocaleString("en")} more characters`;
}

function pageOf(page: number): Reply {
  const shown = rows.slice(page * rowsPerPage, (page + 1) * rowsPerPage);
  return { kind: "page", page, rows: shown.map((row) => columns.map((column) => cellOf(row, column))) };
}

addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  postMessage(data.kind === "check" ? await check(data) : pageOf(data.page));
});
