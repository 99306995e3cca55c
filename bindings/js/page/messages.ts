// What the page and its worker send each other. The worker keeps the rows, and hands them out a page at a time.

import type { Limits, TrustedKey } from "../src/index.js";

export const rowsPerPage = 100;

export type Request =
  | { kind: "check"; proof: Blob; root: string | TrustedKey; limits: Limits }
  | { kind: "page"; page: number };

export interface Verified {
  kind: "verified";
  claim: string;
  root: string;
  t: string;
  covers: string | undefined;
  unchecked: string[];
  columns: string[];
  rowCount: number;
}

export interface Page {
  kind: "page";
  page: number;
  rows: string[][];
}

/** "unchecked" says nothing about the proof: an input was not valid, or the check could not finish. */
export type Reply = Verified | Page | { kind: "refused" | "unchecked"; reason: string };
