// A claim is a question with exactly one answer under a root, such as `in libc6`.
#pragma once

#include "bbg/base/codec.h"
#include "bbg/proof/claims/parameter.h"
#include "bbg/state/ids.h"

namespace bbg {

struct ClaimKind;

/// The fewest hex digits that stand for a commit.
inline constexpr std::size_t shortest_abbreviation = 4;

class Claim {
 public:
  /// Reads a claim as it is typed, one word for each argument. Throws `invalid_input`.
  [[nodiscard]] static Claim parse(std::vector<std::string> words);

  /// Throws `malformed` for anything but what `encode` writes.
  [[nodiscard]] static Claim decode(ByteView bytes);
  [[nodiscard]] Bytes encode() const;

  /// This `out`, `in`, `axon` or `changes` claim without the axons' weights, which makes its proof one path.
  [[nodiscard]] Claim without_weights() const;
  [[nodiscard]] bool edges_only() const { return edges_only_; }

  /// Whether this is a `transition` claim, which is about a commit. All others are about a state.
  [[nodiscard]] bool is_transition() const { return words_.front() == "transition"; }

  [[nodiscard]] const ClaimKind& kind() const { return *kind_; }
  /// The argument at `index`, in its canonical spelling.
  [[nodiscard]] const std::string& argument(std::size_t index) const { return words_.at(index + 1); }
  [[nodiscard]] Parameter parameter(std::size_t index) const;
  [[nodiscard]] std::size_t argument_count() const { return words_.size() - 1; }
  /// The words that `parse` takes to give this claim. They do not record `without_weights`.
  [[nodiscard]] const std::vector<std::string>& words() const { return words_; }
  /// The words, joined by spaces. No two claims have the same text.
  [[nodiscard]] std::string text() const;

  /// Whether both claims ask for the same rows. A particle's text and its cid count as the same.
  [[nodiscard]] bool asks_same_as(const Claim& other, const HashSuite& suite) const;

 private:
  Claim(const ClaimKind& kind, std::vector<std::string> words) : kind_(&kind), words_(std::move(words)) {}

  const ClaimKind* kind_;
  std::vector<std::string> words_;
  bool edges_only_ = false;
};

/// Each kind's usage and meaning, a line apiece, for help texts.
[[nodiscard]] std::string describe_claims();

}  // namespace bbg
