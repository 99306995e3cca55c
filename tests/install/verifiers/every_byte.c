/* Prints the answer of a proof, and then a line for each change of one byte: "refused", or the answer.
 * Usage: every_byte PROOF root=HEX WORD...
 */
#include <bbg/verify.h>
#include <stdio.h>
#include <stdlib.h>

static unsigned char proof[1 << 16];
static size_t size;

static void check(int argc, char** argv) {
  const char* options[] = {argv[2], NULL};
  char* result;
  const int status =
      bbg_verify(proof, size, (const char* const*)argv + 3, NULL, (size_t)argc - 3, options, &result);
  if (status != BBG_VERIFIED && status != BBG_REFUSED) exit(status);
  fputs(status == BBG_VERIFIED ? result : "refused\n", stdout);
  bbg_verify_free(result);
}

int main(int argc, char** argv) {
  static const unsigned char masks[] = {0x01, 0x80, 0xff};
  FILE* file = fopen(argv[1], "rb");
  if (file == NULL) return EXIT_FAILURE;
  size = fread(proof, 1, sizeof proof, file);
  fclose(file);

  check(argc, argv);
  for (size_t i = 0; i < size; ++i) {
    for (size_t m = 0; m < sizeof masks; ++m) {
      proof[i] ^= masks[m];
      check(argc, argv);
      proof[i] ^= masks[m];
    }
  }
  return EXIT_SUCCESS;
}
