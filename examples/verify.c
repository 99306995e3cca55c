/* Checks a proof through the C interface, and prints its answer as JSON.
 *
 * Build: cc verify.c -o verify $(pkg-config --cflags --libs bbg-verify)
 * Usage: verify OPTION... -- [WORD...] < PROOF, such as: verify root=HEX -- in libc6 < users.proof
 */
#include <bbg/verify.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Returns NULL if reading fails or memory runs out. */
static char* read_all(FILE* file, size_t* size) {
  char* bytes = NULL;
  *size = 0;
  for (size_t room = 4096;; room *= 2) {
    char* grown = realloc(bytes, room);
    if (grown == NULL) break;
    bytes = grown;
    *size += fread(bytes + *size, 1, room - *size, file);
    if (ferror(file)) break;
    if (*size < room) return bytes;
  }
  free(bytes);
  return NULL;
}

int main(int argc, char** argv) {
  int separator = 1;
  while (separator < argc && strcmp(argv[separator], "--") != 0) ++separator;
  if (separator >= argc) {
    fputs("usage: verify OPTION... -- [WORD...] < PROOF\n", stderr);
    return BBG_BAD_USAGE;
  }
  argv[separator] = NULL; /* It ends the options. */
  const char* const* options = (const char* const*)argv + 1;
  const char* const* words = (const char* const*)argv + separator + 1;

  size_t size;
  char* proof = read_all(stdin, &size);
  if (proof == NULL) {
    perror("cannot read the proof");
    return BBG_FAILED;
  }

  char* result;
  const int status = bbg_verify(proof, size, words, NULL, (size_t)(argc - separator - 1), options, &result);
  if (status == BBG_VERIFIED) {
    fputs(result, stdout);
  } else {
    fprintf(stderr, "%s\n", result != NULL ? result : "out of memory");
  }
  bbg_verify_free(result);
  free(proof);
  return status;
}
