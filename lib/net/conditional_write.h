// A conditional write whose reply is lost may or may not have happened, and a later writer may already have
// replaced it. So each write adds a random stamp to a short list that the stored value carries along, and a
// writer in doubt reads that list to learn the outcome.
#pragma once

#include <functional>

#include "bbg/net/http_client.h"

namespace bbg {

struct WriteAttempt {
  enum class Outcome { written, refused, in_doubt };

  Outcome outcome;
  HttpReply reply;
};

/// Makes a conditional write at most once, and returns whether it did. `seen` are the stamps of the value
/// to replace, `write` stores the new value with the stamps that it is given, and `read` gets the stored
/// ones. Throws `io`, naming `what`, if the outcome cannot be learned.
[[nodiscard]] bool write_once(std::string_view what, std::string_view seen,
                              const std::function<WriteAttempt(const std::string& stamps)>& write,
                              const std::function<std::string()>& read);

}  // namespace bbg
