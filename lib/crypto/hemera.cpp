#include "bbg/crypto/hemera.h"

#include <algorithm>

#include "bbg/crypto/goldilocks.h"
#include "bbg/crypto/hemera_kernel.h"

namespace bbg {
namespace {

using hemera::block_width;
using hemera::max_states;
using hemera::state_size;
using Words = GoldilocksLanes<OneWord>;
using Constants = std::array<std::uint64_t, hemera::constant_count>;
using DigestWords = std::array<std::uint64_t, 4>;

constexpr std::size_t rate = 8;
constexpr std::size_t bytes_per_element = 7;
constexpr std::size_t absorbed_size = rate * bytes_per_element;
constexpr std::size_t chunk_bytes = 4096;
constexpr std::size_t span_size = max_states * chunk_bytes;

// What the elements past the rate hold.
constexpr std::size_t counter_element = 8;
constexpr std::size_t flags_element = 9;
constexpr std::size_t length_element = 10;
constexpr std::size_t domain_element = 11;

constexpr std::uint64_t root_bit = 1;
constexpr std::uint64_t parent_bit = 2;
constexpr std::uint64_t chunk_bit = 4;

/// States that are permuted together.
class StateBatch {
 public:
  /// Makes room for `count` states, or for as many as fit. They start as zeros.
  StateBatch(InstructionSet set, std::size_t count, const Constants& constants)
      : set_(set), constants_(constants) {
    std::memset(states_.words, 0,
                (std::min(count, max_states) + block_width - 1) / block_width * sizeof states_.words[0]);
  }

  std::uint64_t& at(std::size_t state, std::size_t element) {
    return states_.words[state / block_width][element][state % block_width];
  }

  void clear(std::size_t state) {
    for (std::size_t element = 0; element < state_size; ++element) at(state, element) = 0;
  }

  void copy(std::size_t from, std::size_t to) {
    for (std::size_t element = 0; element < state_size; ++element) at(to, element) = at(from, element);
  }

  /// Adds the block at `offset`. The last, which is short and may be empty, is padded and sets the length.
  void absorb(std::size_t state, ByteView message, std::size_t offset) {
    const ByteView part = message.subspan(offset, std::min(absorbed_size, message.size() - offset));
    std::array<std::byte, absorbed_size + 1> block{};
    std::ranges::copy(part, block.begin());
    if (part.size() < absorbed_size) {
      block.at(part.size()) = std::byte{1};
      at(state, length_element) = message.size();
    }
    for (std::size_t element = 0; element < rate; ++element) {
      std::uint64_t word = 0;
      std::memcpy(&word, &block[element * bytes_per_element], sizeof word);
      at(state, element) = Words::add(at(state, element), word << 8 >> 8);
    }
  }

  void load(std::size_t state, std::size_t first_element, const std::byte* digest) {
    for (std::size_t i = 0; i < DigestWords().size(); ++i)
      std::memcpy(&at(state, first_element + i), digest + 8 * i, 8);
  }

  void store(std::size_t state, std::byte* digest) {
    DigestWords words{};
    for (std::size_t i = 0; i < words.size(); ++i) words[i] = Words::canonical(at(state, i));
    std::memcpy(digest, words.data(), sizeof words);
  }

  /// For one or two states, a vector's longer wait on each step outweighs its width.
  void permute(std::size_t count) {
    hemera::kernel_for(count > 2 ? set_ : InstructionSet::portable)(states_, count, constants_.data());
  }

 private:
  InstructionSet set_;
  const Constants& constants_;
  hemera::States states_;
};

/// They are squeezed from the sponge itself, run with all of them zero.
Constants derive_constants() {
  const Constants zeros{};
  StateBatch batch(InstructionSet::portable, 1, zeros);
  batch.absorb(0, as_bytes("cyber"), 0);
  Constants derived{};
  for (std::size_t i = 0; i < derived.size(); ++i) {
    if (i % rate == 0) batch.permute(1);
    derived.at(i) = Words::canonical(batch.at(0, i % rate));
  }
  return derived;
}

const Constants& constants() {
  static const Constants derived = derive_constants();
  return derived;
}

/// Turns the sponge digests of up to a batch of chunks into their leaves. With no `first_index`, each is a
/// whole message.
void finish_chunks(InstructionSet set, std::span<const HashJob> chunks,
                   std::optional<std::uint64_t> first_index) {
  StateBatch batch(set, chunks.size(), constants());
  for (std::size_t i = 0; i < chunks.size(); ++i) {
    batch.load(i, 0, chunks[i].digest);
    batch.at(i, counter_element) = first_index ? *first_index + i : 0;
    batch.at(i, flags_element) = chunk_bit | (first_index ? 0 : root_bit);
  }
  batch.permute(chunks.size());
  for (std::size_t i = 0; i < chunks.size(); ++i) batch.store(i, chunks[i].digest);
}

/// Joins neighbours level by level. An odd one moves up as it is, which leaves every left subtree full.
Digest join_nodes(InstructionSet set, std::vector<Digest> nodes, bool is_root) {
  while (nodes.size() > 1) {
    const std::size_t pairs = nodes.size() / 2;
    StateBatch batch(set, pairs, constants());
    for (std::size_t i = 0; i < pairs; ++i) {
      batch.load(i, 0, nodes[2 * i].data());
      batch.load(i, DigestWords().size(), nodes[2 * i + 1].data());
      batch.at(i, flags_element) = parent_bit | (is_root && nodes.size() == 2 ? root_bit : 0);
    }
    batch.permute(pairs);
    for (std::size_t i = 0; i < pairs; ++i) batch.store(i, nodes[i].data());
    if (nodes.size() % 2 == 1) nodes[pairs] = nodes.back();
    nodes.resize(nodes.size() - pairs);
  }
  return nodes.front();
}

}  // namespace

hemera::Kernel* hemera::kernel_for([[maybe_unused]] InstructionSet set) {
#ifdef __x86_64__
  if (set == InstructionSet::avx512) return permute_avx512;
  if (set == InstructionSet::avx2) return permute_avx2;
#endif
  return permute_portable;
}

void Hemera::sponge_many(std::span<const HashJob> jobs, std::uint32_t domain_tag) const {
  struct Progress {
    const HashJob* job;
    std::size_t offset;
  };
  StateBatch batch(set_, jobs.size(), constants());
  std::array<Progress, max_states> active;
  std::size_t count = 0;
  // A message that ends gives up its state at once, so messages of mixed lengths still fill the batch.
  for (auto next = jobs.begin(); count > 0 || next != jobs.end();) {
    for (; count < max_states && next != jobs.end(); ++count) {
      active[count] = {&*next++, 0};
      batch.clear(count);
      batch.at(count, domain_element) = domain_tag;
    }
    for (std::size_t i = 0; i < count; ++i) batch.absorb(i, active[i].job->message, active[i].offset);
    batch.permute(count);
    for (std::size_t i = count; i-- > 0;) {
      active[i].offset += absorbed_size;
      if (active[i].offset <= active[i].job->message.size()) continue;
      batch.store(i, active[i].job->digest);
      active[i] = active[--count];
      if (i != count) batch.copy(count, i);
    }
  }
}

void Hemera::hash_many(std::span<const HashJob> jobs) const {
  std::vector<HashJob> single_chunks;
  const auto hash_single_chunks = [&] {
    sponge_many(single_chunks);
    finish_chunks(set_, single_chunks, std::nullopt);
    single_chunks.clear();
  };
  for (const HashJob& job : jobs) {
    if (job.message.size() > chunk_bytes) {
      HemeraStream stream(*this);
      stream.update(job.message);
      std::ranges::copy(stream.digest().bytes, job.digest);
      continue;
    }
    single_chunks.push_back(job);
    if (single_chunks.size() == max_states) hash_single_chunks();
  }
  if (!single_chunks.empty()) hash_single_chunks();
}

bool Hemera::is_digest(const Digest& digest) {
  return std::ranges::all_of(std::bit_cast<DigestWords>(digest),
                             [](std::uint64_t word) { return word < goldilocks_prime; });
}

void HemeraStream::update(ByteView bytes) {
  while (!bytes.empty()) {
    if (pending_.size() == span_size) {
      Digest subtree = hash_pending(false);
      for (std::uint64_t done = spans_done_++; done % 2 == 1; done /= 2) {
        subtree = hash_parent(subtrees_.back(), subtree, false);
        subtrees_.pop_back();
      }
      subtrees_.push_back(subtree);
      pending_.clear();
    }
    const ByteView taken = bytes.first(std::min(bytes.size(), span_size - pending_.size()));
    pending_.insert(pending_.end(), taken.begin(), taken.end());
    bytes = bytes.subspan(taken.size());
  }
}

Digest HemeraStream::digest() const {
  Digest right = hash_pending(subtrees_.empty());
  for (std::size_t i = subtrees_.size(); i-- > 0;) right = hash_parent(subtrees_[i], right, i == 0);
  return right;
}

Digest HemeraStream::hash_pending(bool is_root) const {
  std::vector<Digest> leaves(std::max<std::size_t>((pending_.size() + chunk_bytes - 1) / chunk_bytes, 1));
  std::vector<HashJob> chunks;
  for (ByteView rest = pending_; chunks.size() < leaves.size();
       rest = rest.subspan(chunks.back().message.size()))
    chunks.push_back({rest.first(std::min(rest.size(), chunk_bytes)), leaves[chunks.size()].data()});
  hemera_.sponge_many(chunks);
  finish_chunks(hemera_.set_, chunks,
                is_root && chunks.size() == 1 ? std::nullopt : std::optional(spans_done_ * max_states));
  return join_nodes(hemera_.set_, std::move(leaves), is_root);
}

Digest HemeraStream::hash_parent(const Digest& left, const Digest& right, bool is_root) const {
  return join_nodes(hemera_.set_, {left, right}, is_root);
}

}  // namespace bbg
