#pragma once

#include "bbg/base/codec.h"
#include "bbg/crypto/hash_suite.h"

namespace bbg {

/// Gathers short messages as they are written and hashes them in groups. Digests are in place only
/// after `flush`.
class HashQueue {
 public:
  HashQueue(const HashSuite& suite, Domain domain) : suite_(suite), domain_(domain) {}

  /// Where the next message is written.
  [[nodiscard]] ByteWriter& message() { return messages_; }

  /// Ends the message. Its digest will be written to the 32 bytes at `digest`.
  void submit(std::byte* digest) {
    ends_.push_back(messages_.size());
    jobs_.push_back({{}, digest});
    if (jobs_.size() == group_size) flush();
  }

  void flush() {
    std::size_t start = 0;
    for (std::size_t i = 0; i < jobs_.size(); start = ends_[i++]) {
      jobs_[i].message = messages_.view().subspan(start, ends_[i] - start);
    }
    suite_.hash_many(domain_, jobs_);
    messages_.clear();
    ends_.clear();
    jobs_.clear();
  }

 private:
  static constexpr std::size_t group_size = 256;

  const HashSuite& suite_;
  Domain domain_;
  ByteWriter messages_;
  std::vector<std::size_t> ends_;
  std::vector<HashJob> jobs_;
};

}  // namespace bbg
