// The one exception that the library throws. Expected outcomes (a conflict, a refused proof, a missing
// key) are return values instead.
#pragma once

#include <stdexcept>
#include <string>

#include "bbg/base/concat.h"

namespace bbg {

enum class ErrorKind {
  invalid_input,  ///< The caller's arguments or files are at fault.
  malformed,      ///< Bytes do not follow their format; see `blame_malformed`.
  damaged,        ///< The pile does not hold what it should.
  damaged_index,  ///< Derived data is unusable; rebuilding it from the pile helps.
  over_limit,     ///< The work would take more than the caller allowed.
  io,             ///< The operating system refused an operation.
};

class Error : public std::runtime_error {
 public:
  Error(ErrorKind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}

  [[nodiscard]] ErrorKind kind() const noexcept { return kind_; }
  /// Whether the request is at fault, rather than the stored data or the system.
  [[nodiscard]] bool blames_request() const noexcept {
    return kind_ == ErrorKind::invalid_input || kind_ == ErrorKind::over_limit;
  }

 private:
  ErrorKind kind_;
};

/// Throws an Error whose message is the concatenation of `parts`.
template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(ErrorKind kind, const Parts&... parts) {
  throw Error(kind, concat(parts...));
}

/// Runs `decode`, and rethrows a `malformed` error as one of `kind`, with `subject` before its message. Only
/// the caller knows whether bad bytes mean bad input or a damaged pile.
template <class Decode>
auto blame_malformed(ErrorKind kind, std::string_view subject, const Decode& decode) {
  try {
    return decode();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::malformed) throw;
    fail(kind, subject, ": ", error.what());
  }
}

}  // namespace bbg
