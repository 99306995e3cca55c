// Lays out the npm package in FOLDER/npm and writes FOLDER/verify.html. scripts/build-bindings.sh runs it.
// Usage: build.js VERSION WASM NOTICES FOLDER

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, buildSync } from "esbuild";

const [version, wasm, notices, folder] = process.argv.slice(2) as [string, string, string, string];
const embedded = { BBG_VERSION: version, WASM_IN_BASE64: readFileSync(wasm, "base64") };

function bundle(entry: string, constants: Record<string, string>, options: BuildOptions): string {
  const define = Object.fromEntries(Object.entries(constants).map(([name, text]) => [name, JSON.stringify(text)]));
  const { outputFiles } = buildSync({ ...options, entryPoints: [entry], define, bundle: true, target: "es2022", write: false });
  return outputFiles.map((file) => file.text).join("");
}

const manifest = {
  name: "bbg-verify",
  version,
  description: "Checks bbg proofs: that an answer is complete under a root, with no copy of the data",
  engines: { node: ">=20" },
  sideEffects: false,
  main: "./index.cjs",
  types: "./types/index.d.ts",
  exports: {
    // Node gets one file for both `import` and `require`, so that there is one class ProofRefused.
    ".": { types: "./types/index.d.ts", node: "./index.cjs", require: "./index.cjs", default: "./index.mjs" },
    "./package.json": "./package.json",
  },
};

function writePackage(target: string): void {
  mkdirSync(target, { recursive: true });
  writeFileSync(join(target, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  writeFileSync(join(target, "index.cjs"), bundle("src/index.ts", embedded, { format: "cjs", platform: "node" }));
  writeFileSync(join(target, "index.mjs"), bundle("src/index.ts", embedded, { format: "esm" }));
  execFileSync("node_modules/.bin/tsc", ["--project", "src", "--outDir", join(target, "types")], { stdio: "inherit" });
  copyFileSync("README.md", join(target, "README.md"));
  copyFileSync(notices, join(target, "NOTICES"));
}

function policySource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

function page(): string {
  const worker = bundle("page/worker.ts", embedded, { format: "iife" });
  const script = bundle("page/main.ts", { WORKER_SOURCE: worker }, { format: "iife" });
  const style = readFileSync("page/style.css", "utf8");
  const parts: Record<string, string> = {
    script,
    style,
    version,
    script_hash: policySource(script),
    style_hash: policySource(style),
    notices: readFileSync(notices, "utf8").replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
  };
  return readFileSync("page/verify.html", "utf8").replace(/\{\{(\w+)\}\}/g, (_, name: string) => {
    const part = parts[name];
    if (part === undefined) throw new Error(`page/verify.html asks for an unknown part, ${name}`);
    return part;
  });
}

writePackage(join(folder, "npm"));
writeFileSync(join(folder, "verify.html"), page());
