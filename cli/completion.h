// What can be typed next on a command line, worked out from the commands' tables.
#pragma once

#include <span>

#include "command.h"
#include "console.h"

namespace bbg::cli {

struct Candidate {
  std::string word;
  std::string meaning;
};

struct Completion {
  /// "words" for the candidates; "files" or "folders" for what the shell lists better itself.
  std::string_view kind = "words";
  std::vector<Candidate> candidates;
};

/// Completes the last of `words`, which follow "bbg". A repository that cannot be read offers nothing.
[[nodiscard]] Completion complete(Console& console, std::span<const std::string> words);

}  // namespace bbg::cli
