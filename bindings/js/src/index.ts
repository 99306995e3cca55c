import { type Answer, parseAnswer } from "./answer.js";
import { type Limits, type TrustedKey, bytesOf, optionsOf, wordsOf } from "./arguments.js";
import { Status, callVerify } from "./module.js";

export { type Answer, type Row, type Value, ExactDecimal } from "./answer.js";
export type { Limits, TrustedKey } from "./arguments.js";

/** The release of bbg that this package was built from. */
export const version: string = BBG_VERSION;

/** The proof does not show the claim, or checking it passes a limit. */
export class ProofRefused extends Error {
  override readonly name = "ProofRefused";

  constructor(readonly reason: string) {
    super(`the proof is refused: ${reason}`);
  }
}

/**
 * Checks that `proof` answers `claim` completely, and returns what `bbg verify --json` prints.
 *
 * @param claim Its words, such as `["in", "libc6"]`. With no words the proof chooses the claim, and you have to read
 *   `claim` in the answer.
 * @param root The root that you trust, as 64 hex digits, or a key whose roots you trust.
 * @throws ProofRefused unless the proof holds.
 * @throws TypeError if an argument is not valid.
 * @throws Error if the check cannot be finished, as when memory runs out.
 */
export function verify(
  proof: Uint8Array | ArrayBuffer,
  claim: readonly string[],
  root: string | TrustedKey,
  limits: Limits = {},
): Answer {
  const { status, result } = callVerify(bytesOf(proof), wordsOf(claim), optionsOf(root, limits));
  switch (status) {
    case Status.verified:
      return parseAnswer(result);
    case Status.refused:
      throw new ProofRefused(result);
    case Status.badUsage:
      throw new TypeError(result);
    default:
      throw new Error(result);
  }
}
