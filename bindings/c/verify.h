/* Checks bbg proofs from C, or from any language that can call C. Build with `pkg-config --cflags --libs
 * bbg-verify`.
 *
 * The functions keep no state, may be called from many threads at once, and use no file, thread, clock or
 * environment variable. Later releases add options and fields of the answer, and change nothing that is here.
 */
#ifndef BBG_VERIFY_H
#define BBG_VERIFY_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What bbg_verify returns. These are the exit statuses of `bbg verify`. Only BBG_VERIFIED means yes. */
#define BBG_VERIFIED 0
#define BBG_REFUSED 1   /* The proof does not show the claim, or checking it passes a limit. */
#define BBG_BAD_USAGE 2 /* The claim or an option is not valid, whatever the proof. */
#define BBG_FAILED 4    /* The check could not be finished, as when memory runs out. */

/* Checks that a proof answers a claim completely. It is safe on any bytes, and needs 512 KiB of stack.
 *
 * proof, proof_size  The proof. It must not change during the call.
 * claim_words        The claim as `bbg verify` takes it, in UTF-8, such as {"in", "libc6"}.
 * word_sizes         The size of each word in bytes, since a name may hold NUL. NULL if the words end in NUL.
 * word_count         With 0 the proof chooses the claim, and the caller has to read "claim" in the answer.
 * options            Strings of the form "name=value", and then NULL. The names are those of the command's
 *                    flags: "root", or else "trust" and "repo" with "branch" or "tag", and "min-t", if
 *                    wanted; and "max-steps", "max-memory" and "security". An unknown or repeated name is bad
 *                    usage.
 * result             Receives a UTF-8 string that ends in NUL: the JSON of `bbg verify --json` if the proof
 *                    is verified, and otherwise the reason. Release it with bbg_verify_free. With BBG_FAILED
 *                    it is NULL if there was no memory for the reason. Pass NULL to get only the status.
 */
#if defined(__GNUC__)
__attribute__((__warn_unused_result__))
#endif
int bbg_verify(const void* proof, size_t proof_size, const char* const* claim_words, const size_t* word_sizes,
               size_t word_count, const char* const* options, char** result);

/* Releases a result of bbg_verify. NULL is allowed. */
void bbg_verify_free(char* result);

/* The release of the library, such as "0.1.0". The string is never to be released. */
const char* bbg_verify_version(void);

#ifdef __cplusplus
}
#endif

#endif
