// Checks the arguments of `verify`, which may come from untyped code, and spells them as the C interface takes them.

/** Trusts any root that a key signed for one branch of one repository. */
export interface TrustedKey {
  /** The public key, as 64 hex digits. */
  key: string;
  /** The repository's genesis id, as 64 hex digits. */
  repo: string;
  /** "main" by default. */
  branch?: string | undefined;
  /** Instead of a branch: trusts only the root that the key signed as this tag. */
  tag?: string | undefined;
  /** Refuses roots with a lower `t`. A signature never expires, so without this an old answer passes. */
  min_t?: number | bigint | undefined;
}

export interface Limits {
  /** Refuses a query that takes more steps. 2^28 by default. */
  max_steps?: number | bigint | undefined;
  /** Refuses a query or claim that needs more MiB. 2,048 by default. */
  max_memory?: number | bigint | undefined;
  /** For `edge` and `cross-index`, the fewest bits of security to accept. 100 by default. */
  security?: 100 | 128 | undefined;
}

const optionsOfKey = new Map([
  ["key", "trust"],
  ["repo", "repo"],
  ["branch", "branch"],
  ["tag", "tag"],
  ["min_t", "min-t"],
]);

const optionsOfLimits = new Map([
  ["max_steps", "max-steps"],
  ["max_memory", "max-memory"],
  ["security", "security"],
]);

export function bytesOf(proof: unknown): Uint8Array {
  if (ArrayBuffer.isView(proof)) return new Uint8Array(proof.buffer, proof.byteOffset, proof.byteLength);
  // `instanceof` would miss a buffer from another frame.
  if (kindOf(proof) === "ArrayBuffer") return new Uint8Array(proof as ArrayBuffer);
  throw new TypeError(`the proof is a Uint8Array or an ArrayBuffer, not ${kindOf(proof)}`);
}

export function wordsOf(claim: unknown): Uint8Array[] {
  if (!Array.isArray(claim) || ![...claim].every((word) => typeof word === "string")) {
    throw new TypeError('the claim is an array of words, such as ["in", "libc6"]');
  }
  return claim.map(utf8);
}

export function optionsOf(root: unknown, limits: unknown): Uint8Array[] {
  const trusted = typeof root === "string" ? [option("root", root)] : keyOptions(root);
  return [...trusted, ...fieldOptions("the limits", limits, optionsOfLimits)];
}

function keyOptions(root: unknown): Uint8Array[] {
  if (kindOf(root) !== "Object") {
    throw new TypeError(`the root is a string of hex digits or a trusted key, not ${kindOf(root)}`);
  }
  const options = fieldOptions("a trusted key", root, optionsOfKey);
  const { key, repo } = root as Partial<TrustedKey>;
  if (key === undefined || repo === undefined) throw new TypeError("a trusted key needs both key and repo");
  return options;
}

function fieldOptions(subject: string, fields: unknown, names: Map<string, string>): Uint8Array[] {
  if (kindOf(fields) !== "Object") throw new TypeError(`${subject} must be an object, not ${kindOf(fields)}`);
  const values = fields as Record<string, unknown>;
  // A misspelled min_t must not go unnoticed.
  const unknown = Object.keys(values).find((field) => !names.has(field));
  if (unknown !== undefined) {
    throw new TypeError(`'${unknown}' is not a field of ${subject}; use ${[...names.keys()].join(", ")}`);
  }
  return [...names].flatMap(([field, name]) => (values[field] === undefined ? [] : [option(name, values[field])]));
}

function option(name: string, value: unknown): Uint8Array {
  if (typeof value !== "string" && typeof value !== "bigint" && !Number.isSafeInteger(value)) {
    const given = typeof value === "number" ? `${value}; give a safe integer or a bigint` : kindOf(value);
    throw new TypeError(`${name} cannot be ${given}`);
  }
  const text = `${name}=${String(value)}`;
  if (text.includes("\0")) throw new TypeError(`${name} cannot hold NUL`);
  return utf8(text);
}

function utf8(text: string): Uint8Array {
  // The encoder would silently replace it, and so ask about another name.
  if (/\p{Surrogate}/u.test(text)) throw new TypeError(`${JSON.stringify(text)} has a lone surrogate`);
  return new TextEncoder().encode(text);
}

function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}
