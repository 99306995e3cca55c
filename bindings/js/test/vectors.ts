// The published test vectors, and where the build is. Tests run in bindings/js.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Answer } from "../src/index.js";

export interface Vector {
  name: string;
  proof: string;
  claim: string[];
  options: Partial<Record<"root" | "trust" | "repo" | "branch" | "min-t" | "max-steps" | "max-memory" | "security", string>>;
  verdict: "verified" | "refused";
  answer?: Answer;
  reason?: string;
}

export const build = resolve(process.env["BBG_BUILD"] ?? "../../build");

const folder = resolve("../../vectors/v1");

/** JSON.parse has rounded the numbers in these answers that a float cannot hold. */
export const vectors = (JSON.parse(readFileSync(`${folder}/index.json`, "utf8")) as { vectors: Vector[] }).vectors;

export function vectorNamed(name: string): Vector {
  const found = vectors.find((vector) => vector.name === `blake3/${name}`);
  if (found === undefined) throw new Error(`there is no vector ${name}`);
  return found;
}

export function pathOf(vector: Vector): string {
  return `${folder}/${vector.proof}`;
}
