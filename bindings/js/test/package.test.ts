// Tests the npm package as scripts/build-bindings.sh lays it out.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { type TestContext, test } from "node:test";
import { runInNewContext } from "node:vm";
import type * as Package from "../src/index.js";
import { type Vector, build, pathOf, vectorNamed, vectors } from "./vectors.js";

const entry = `${build}/unpacked/npm/index.cjs`;
const { ExactDecimal, ProofRefused, verify, version } = createRequire(import.meta.url)(entry) as typeof Package;

const bigintOf = (digits: string | undefined) => (digits === undefined ? undefined : BigInt(digits));

function verifyVector(vector: Vector): Package.Answer {
  const { root, trust = "", repo = "", branch, security, ...numbers } = vector.options;
  const key = { key: trust, repo, branch, min_t: bigintOf(numbers["min-t"]) };
  return verify(readFileSync(pathOf(vector)), vector.claim, root ?? key, {
    max_steps: bigintOf(numbers["max-steps"]),
    max_memory: bigintOf(numbers["max-memory"]),
    security: security === "128" ? 128 : undefined,
  });
}

/** As JSON.parse would have given it. */
function rounded(value: unknown): unknown {
  if (typeof value === "bigint" || value instanceof ExactDecimal) return Number(String(value));
  if (Array.isArray(value)) return value.map(rounded);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, rounded(each)]));
}

/** Runs the command in a new repository. */
function repository(context: TestContext): (...words: string[]) => Buffer {
  const cwd = mkdtempSync(`${tmpdir()}/bbg-test-`);
  context.after(() => rmSync(cwd, { recursive: true }));
  const env = { XDG_CONFIG_HOME: `${cwd}/config`, XDG_CACHE_HOME: `${cwd}/cache` };
  const bbg = (...words: string[]) => execFileSync(`${build}/bbg`, words, { cwd, env, stdio: "pipe" });
  bbg("init");
  return bbg;
}

test("every vector has its verdict, and its answer or reason", () => {
  assert.ok(vectors.length > 500);
  const outcomeOf = (vector: Vector) => {
    try {
      return rounded(verifyVector(vector));
    } catch (error) {
      return error instanceof ProofRefused ? error.reason : error;
    }
  };
  const outcomes = Object.fromEntries(vectors.map((vector) => [vector.name, outcomeOf(vector)]));
  assert.deepEqual(outcomes, Object.fromEntries(vectors.map((vector) => [vector.name, vector.answer ?? vector.reason])));
});

test("no number is rounded, and ordinary ones stay numbers", () => {
  const values = Object.fromEntries(verifyVector(vectorNamed("exact-numbers")).rows.map((row) => [row["a"], row["v"]]));
  assert.deepEqual(values, {
    safe: 2 ** 53 - 1,
    unsafe: 2n ** 53n + 1n,
    negative: -(2n ** 53n) - 1n,
    wide: 2n ** 64n,
    price: 19.99,
    scaled: 1250,
    precise: new ExactDecimal("0.1234567890123456789012345"),
    huge: new ExactDecimal("1e999"),
    tiny: new ExactDecimal("-1e-999"),
    digits: '9007199254740993 " 1e999 \\',
  });
  assert.deepEqual(verifyVector(vectorNamed("query-integers")).rows[0], { x: -(2n ** 63n) });
  for (const name of ["query-float-arithmetic", "query-float-text", "awkward-text", "locations"]) {
    assert.deepEqual(verifyVector(vectorNamed(name)), vectorNamed(name).answer);
  }
});

test("a column named __proto__ stays data", () => {
  const [row = {}] = verifyVector(vectorNamed("query-prototype-column")).rows;
  assert.deepEqual(Object.entries(row), [["__proto__", [1]], ["constructor", 2n ** 53n + 1n]]);
  assert.equal(Object.getPrototypeOf(row), Object.prototype);
});

const good = vectorNamed("in");
const proof = readFileSync(pathOf(good));
const root = good.options.root ?? "";

test("any view or buffer will do, from any realm", () => {
  const padded = Buffer.concat([Buffer.from("?"), proof, Buffer.from("?")]);
  const foreign = runInNewContext(`new Uint8Array(${proof.length})`) as Uint8Array<ArrayBuffer>;
  foreign.set(proof);
  for (const bytes of [padded.subarray(1, -1), foreign, foreign.buffer]) {
    assert.deepEqual(verify(bytes, good.claim, root), good.answer);
  }
});

test("a name may hold NUL", () => {
  const vector = vectorNamed("nul-in-name");
  assert.deepEqual(verifyVector({ ...vector, claim: ["out", "nul\0name"] }).rows, vector.answer?.rows);
});

test("a key can be trusted for a tag", () => {
  const folder = "../../tests/fixtures/tags";
  const tag = JSON.parse(readFileSync(`${folder}/tag.json`, "utf8")) as Record<"name" | "signer" | "root", string>;
  const key = { key: tag.signer, repo: readFileSync(`${folder}/repo.txt`, "utf8") };
  const tagged = readFileSync(`${folder}/tagged.proof`);
  assert.equal(verify(tagged, ["out", "a"], { ...key, tag: tag.name }).root, tag.root);
  assert.throws(() => verify(tagged, ["out", "a"], { ...key, branch: tag.name }), ProofRefused);
});

test("a mistake is named, and is no refusal", () => {
  const key = { key: root, repo: root };
  const mistakes: [RegExp, ...unknown[]][] = [
    [/Uint8Array or an ArrayBuffer, not String/, "users.proof", good.claim, root],
    [/not Promise/, Promise.resolve(proof), good.claim, root],
    [/array of words/, proof, "in libc6", root],
    [/array of words/, proof, ["batch", 1], root],
    [/array of words/, proof, undefined, root],
    [/is not a claim/, proof, ["inn", "libc6"], root],
    [/lone surrogate/, proof, ["in", "\uD800"], root],
    [/hex digits or a trusted key, not Undefined/, proof, good.claim],
    [/64 hex digits/, proof, good.claim, ""],
    [/NUL/, proof, good.claim, `${root}\0`],
    [/'minT' is not a field/, proof, good.claim, { ...key, minT: 5 }],
    [/both key and repo/, proof, good.claim, { key: root }],
    [/whole number/, proof, good.claim, { ...key, min_t: -1 }],
    [/min-t cannot be NaN/, proof, good.claim, { ...key, min_t: NaN }],
    [/min-t cannot be Null/, proof, good.claim, { ...key, min_t: null }],
    [/'maxSteps' is not a field/, proof, good.claim, root, { maxSteps: 1 }],
    [/safe integer or a bigint/, proof, good.claim, root, { max_steps: 2 ** 60 }],
    [/100 or 128/, proof, good.claim, root, { security: 64 }],
    [/must be an object/, proof, good.claim, root, 100],
  ];
  for (const [message, ...given] of mistakes) {
    assert.throws(() => Reflect.apply(verify, undefined, given), { name: "TypeError", message });
  }
});

test("the module imports nothing", () => {
  const module = new WebAssembly.Module(readFileSync(`${build}/wasm/verify.wasm`));
  assert.deepEqual(WebAssembly.Module.imports(module), []);
});

test("it has the version of the command", (context) => {
  assert.equal(repository(context)("--version").toString().trim().split(" ").at(-1), version);
});

test("the process goes on after memory runs out", (context) => {
  const bbg = repository(context);
  const [hungry, modest] = ["length(int_range(1000000))", "1"].map((n) => bbg("prove", "query", `?[n] := n = ${n}`));
  const program = `
    const [entry, root, ...proofs] = process.argv.slice(1);
    for (const proof of proofs) {
      try {
        console.log(JSON.stringify(require(entry).verify(Buffer.from(proof, "hex"), [], root).rows));
      } catch (error) {
        console.log(String(error));
      }
    }`;
  const given = [entry, bbg("root").toString().trim(), ...[hungry, modest].map((each) => each?.toString("hex") ?? "")];
  const printed = execFileSync(process.execPath, ["--wasm-max-mem-pages=256", "--eval", program, ...given]);
  assert.equal(printed.toString(), 'Error: out of memory\n[{"n":1}]\n');
});
