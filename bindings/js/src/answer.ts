// The JSON of an answer as JavaScript values, with no number rounded.

/** A number with a point or an exponent that a `number` would round, such as a fact's 0.12345678901234567890. */
export class ExactDecimal {
  /** @param text The number as JSON writes it. */
  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }

  /** `JSON.stringify` writes it as a string, which keeps its digits. */
  toJSON(): string {
    return this.text;
  }
}

/** An integer is a `bigint` only if it is not a safe integer. */
export type Value = null | boolean | number | bigint | ExactDecimal | string | Value[];

/** The claim decides the columns, and a row may leave some out. */
export type Row = Record<string, Value>;

/** All that the state under `root` holds about `claim`. No rows means that it holds nothing. */
export interface Answer {
  claim: string;
  root: string;
  /** The number of batches up to the root. Only a made-up root has one that is not a safe integer. */
  t: number | bigint;
  /** For `edgeset`, `edge` and `cross-index`: the `t` that the rows are about. */
  covers?: number | bigint;
  /** For `transition`: the rules that an older proof does not show to hold, such as "long strings". */
  unchecked?: string[];
  rows: Row[];
}

// No string of an answer has a lone surrogate, so one can mark a number that is disguised as a string.
const numberMark = "\uD800";

export function parseAnswer(json: string): Answer {
  // A query has only floats, so its 1e999 is infinity. In a fact it is the number that was written.
  const isQuery = json.startsWith('{"claim":"query ');
  const pieces: string[] = [];
  let copied = 0;
  forEachLongNumber(json, (start, text) => {
    if (isInteger(text) ? Number.isSafeInteger(Number(text)) : isQuery || fitsFloat(text)) return;
    pieces.push(json.slice(copied, start), `"${numberMark}#${text}"`);
    copied = start + text.length;
  });
  return (pieces.length === 0 ? JSON.parse(json) : JSON.parse(pieces.join("") + json.slice(copied), unmark)) as Answer;
}

function unmark(_key: string, value: unknown): unknown {
  if (typeof value !== "string" || !value.startsWith(`${numberMark}#`)) return value;
  const text = value.slice(2);
  return isInteger(text) ? BigInt(text) : new ExactDecimal(text);
}

/** Visits the numbers that might be rounded: those with an exponent, or with more than 15 characters. */
function forEachLongNumber(json: string, visit: (start: number, text: string) => void): void {
  const next = /"|-?[\d.]+[eE][-+]?\d+|-?[\d.]{16,}/g;
  for (let found = next.exec(json); found !== null; found = next.exec(json)) {
    if (found[0] === '"') next.lastIndex = endOfString(json, found.index);
    else visit(found.index, found[0]);
  }
}

function endOfString(json: string, openingQuote: number): number {
  for (let quote = json.indexOf('"', openingQuote + 1); ; quote = json.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (json[quote - backslashes - 1] === "\\") backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
}

function isInteger(text: string): boolean {
  return !/[.eE]/.test(text);
}

/** Whether the nearest float prints as the same number. */
function fitsFloat(text: string): boolean {
  const nearest = Number(text);
  return Number.isFinite(nearest) && magnitude(String(nearest)) === magnitude(text);
}

/** One spelling for all that are equal but for their sign: 1.50 and 0.15e1 both give "15e1". */
function magnitude(text: string): string {
  const [mantissa = "", exponent = "0"] = text.replace(/^-/, "").split(/[eE]/);
  const [whole = "", fraction = ""] = mantissa.split(".");
  const digits = whole + fraction;
  const first = digits.search(/[1-9]/);
  if (first === -1) return "0";
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return `${digits.slice(first, end)}e${Number(exponent) + whole.length - first}`;
}
