// How the library tells its caller about long work and about input it had to interpret.
#pragma once

#include <cstdint>
#include <string_view>

namespace bbg {

/// Receives progress and warnings, and ignores them unless overridden. May be called from several threads at
/// once.
class Reporter {
 public:
  virtual ~Reporter() = default;

  /// `done` of `total` units of `activity` are finished.
  virtual void progress(std::string_view /*activity*/, std::uint64_t /*done*/, std::uint64_t /*total*/) {}
  virtual void warn(std::string_view /*message*/) {}
};

/// The thread count and the reporter that a long operation uses.
struct Runtime {
  unsigned threads;
  Reporter& reporter;
};

}  // namespace bbg
