// One commit, for `log` and `show`.
#pragma once

#include "context.h"

namespace bbg::cli {

class CommitPrinter {
 public:
  /// Keeps a reference to `context`.
  explicit CommitPrinter(Context& context);

  void write_fields(JsonWriter& json, const Commit& commit) const;

  /// Prints its hash, tags, parents, root, author, date and message, and a blank line.
  void print(const Commit& commit) const;

  [[nodiscard]] std::vector<std::string> tags_of(const Handle& commit) const;

 private:
  Context& context_;
  std::map<Handle, std::vector<std::string>> tags_;
};

}  // namespace bbg::cli
