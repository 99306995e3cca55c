// Prints the answer of a proof, and then a line for each change of one byte: "refused", or the answer.
// Usage: node every_byte.mjs PROOF ROOT WORD...

import { readFileSync } from "node:fs";
import { type Answer, ProofRefused, verify } from "bbg-verify";

const [file = "", root = "", ...claim] = process.argv.slice(2);

function check(proof: Uint8Array): void {
  try {
    const answer: Answer = verify(proof, claim, root);
    console.log(JSON.stringify(answer));
  } catch (error) {
    if (!(error instanceof ProofRefused)) throw error;
    console.log("refused");
  }
}

const honest = new Uint8Array(readFileSync(file));
check(honest);
for (const position of honest.keys()) {
  for (const mask of [0x01, 0x80, 0xff]) check(honest.map((byte, i) => (i === position ? byte ^ mask : byte)));
}
