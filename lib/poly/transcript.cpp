#include "bbg/poly/transcript.h"

#include <algorithm>

#include "bbg/base/sort.h"

namespace bbg {
namespace {

constexpr std::size_t words_per_digest = Digest::size() / sizeof(std::uint64_t);

/// What is hashed for a block of challenges, and for a try at grinding.
struct Numbered {
  Digest state;
  std::uint64_t number;

  [[nodiscard]] ByteView bytes() const { return std::as_bytes(std::span(this, 1)); }
};

std::uint64_t word_of(const Digest& digest, std::size_t index) {
  return std::bit_cast<std::array<std::uint64_t, words_per_digest>>(digest).at(index);
}

bool is_ground(const Digest& digest, unsigned bits) {
  return std::cmp_greater_equal(std::countr_zero(word_of(digest, 0)), bits);
}

std::uint64_t lowest_nonce(const HashSuite& suite, const Digest& state, unsigned bits) {
  const std::size_t group_size = std::size_t{1} << std::min(bits, 9U);
  std::vector<Numbered> tries(group_size, {state, 0});
  std::vector<Digest> digests(group_size);
  std::vector<HashJob> jobs(group_size);
  for (std::size_t i = 0; i < group_size; ++i) jobs[i] = {tries[i].bytes(), digests[i].data()};
  for (std::uint64_t next = 0;;) {
    for (Numbered& each : tries) each.number = next++;
    suite.hash_many(Domain::grinding, jobs);
    for (std::size_t i = 0; i < group_size; ++i) {
      if (is_ground(digests[i], bits)) return tries[i].number;
    }
  }
}

}  // namespace

Transcript::Transcript(const HashSuite& suite, std::string_view protocol, std::optional<ByteView> proof)
    : suite_(&suite), received_(proof), unread_(proof.value_or(ByteView())) {
  agree(as_bytes(protocol));
}

Transcript Transcript::of_prover(const HashSuite& suite, std::string_view protocol) {
  return {suite, protocol, std::nullopt};
}

Transcript Transcript::of_verifier(const HashSuite& suite, std::string_view protocol, ByteView proof) {
  return {suite, protocol, proof};
}

void Transcript::receive(std::span<Goldilocks> elements) {
  for (Goldilocks& element : elements) {
    const std::uint64_t word = unread_.u64();
    if (word >= goldilocks_prime) fail(ErrorKind::malformed, "a number is not an element of the field");
    element = Goldilocks(word);
  }
}

Cubic Transcript::receive() {
  Cubic element;
  receive(element.limbs);
  return element;
}

void Transcript::absorb_pending() {
  const ByteView messages =
      received_ ? received_->first(received_->size() - unread_.remaining()) : sent_.view();
  if (agreed_.size() == 0 && messages.size() == absorbed_) return;
  const std::array parts{state_, suite_->hash(Domain::content, agreed_.view()),
                         suite_->hash(Domain::content, messages.subspan(absorbed_))};
  state_ = suite_->hash(Domain::transcript, std::as_bytes(std::span(parts)));
  agreed_.clear();
  absorbed_ = messages.size();
  drawn_ = 0;
}

Goldilocks Transcript::draw() {
  for (absorb_pending();;) {
    if (drawn_ % words_per_digest == 0)
      block_ = suite_->hash(Domain::challenge, Numbered{state_, drawn_ / words_per_digest}.bytes());
    const std::uint64_t word = word_of(block_, drawn_++ % words_per_digest);
    if (word < goldilocks_prime) return Goldilocks(word);
  }
}

Cubic Transcript::challenge() {
  return Cubic{draw(), draw(), draw()};
}

std::vector<std::uint64_t> Transcript::challenge_indexes(std::size_t count, std::size_t bits) {
  std::vector<std::uint64_t> indexes;
  while (indexes.size() < count) {
    // 2^32 divides p - 1, so without that one value the low bits are exactly uniform.
    if (const std::uint64_t word = draw().value(); word != goldilocks_prime - 1)
      indexes.push_back(word & ((std::uint64_t{1} << bits) - 1));
  }
  sort_distinct(indexes);
  return indexes;
}

void Transcript::grind(unsigned bits) {
  if (bits == 0) return;
  absorb_pending();
  if (!received_) return sent_.u64(lowest_nonce(*suite_, state_, bits));
  if (!is_ground(suite_->hash(Domain::grinding, Numbered{state_, unread_.u64()}.bytes()), bits))
    fail(ErrorKind::malformed, "it lacks the grinding that its parameters demand");
}

}  // namespace bbg
