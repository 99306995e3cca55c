// Debian's libsodium.a can only be linked a whole file at a time, so checking a signature would bring along
// the code that makes keys, and with it /dev/urandom and mutexes. The linker sends the two calls that lead
// there to these functions instead. The verifier makes neither: its WebAssembly links without them.
#include <cstddef>
#include <cstdlib>

// NOLINTBEGIN(readability-identifier-naming): the linker chooses these names
extern "C" [[noreturn]] void __wrap_randombytes_buf(void* /*bytes*/, std::size_t /*size*/) {
  std::abort();
}

extern "C" [[noreturn]] void __wrap_sodium_misuse() {
  std::abort();
}
// NOLINTEND(readability-identifier-naming)
