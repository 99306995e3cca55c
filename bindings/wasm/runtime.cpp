// Fits Debian's runtime libraries, built for WASI and without exceptions, to a module with no imports.
#include <cstdint>
#include <new>
#include <version>

extern "C" {

// The compiler's own library is built with a stack protector, which wasi-libc does not support.
std::uintptr_t __stack_chk_guard = 0xff0a0d00;

[[noreturn]] void __stack_chk_fail() {
  __builtin_trap();
}

// The C++ library would print a message before it aborts. A trap reaches the caller as an exception instead.
[[noreturn]] void __abort_message(const char* /*format*/, ...) {
  __builtin_trap();
}

}  // extern "C"

void std::__libcpp_verbose_abort(const char* /*format*/, ...) noexcept {
  __builtin_trap();
}

namespace {

// Without a handler, the library's `operator new` aborts when memory runs out.
[[gnu::constructor]] void throw_when_memory_runs_out() {
  std::set_new_handler([] { throw std::bad_alloc(); });
}

}  // namespace
