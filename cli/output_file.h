#pragma once

#include "context.h"

namespace bbg::cli {

/// Where -o sends bytes that come in pieces: standard output for "-", and otherwise a file. A regular one is
/// replaced only by `finish`, so a failure leaves it as it was.
class OutputFile {
 public:
  /// `context` must outlive it.
  OutputFile(Context& context, const std::string& name);

  [[nodiscard]] bool is_standard() const { return !file_; }
  void write(ByteView bytes);
  void finish();

 private:
  Console& console_;
  Path target_;
  std::optional<TemporaryFolder> scratch_;
  std::optional<File> file_;
};

}  // namespace bbg::cli
