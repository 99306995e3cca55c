#include "bbg/merkle/tree_hasher.h"

#include <cassert>

namespace bbg {
namespace {

constexpr std::size_t leaf_height = 1;
constexpr std::size_t prefix_length_offset = 2 * Digest::size();
constexpr std::size_t prefix_offset = prefix_length_offset + sizeof(std::uint16_t);

// The room for messages starts small, for small trees, and grows to what a core's cache holds.
constexpr std::size_t least_message_room = std::size_t{8} << 10;
constexpr std::size_t most_message_room = std::size_t{256} << 10;

}  // namespace

void TreeHasher::add_leaf(const std::byte* key, ByteView value) {
  push(key, 1);
  const std::size_t size = shape_.key_size + value.size();
  std::byte* message = start_message(size);
  std::copy_n(value.data(), value.size(), std::copy_n(key, shape_.key_size, message));
  stack_.back().height = leaf_height;
  stack_.back().job = add_job(leaf_height, {message, size});
}

void TreeHasher::add_subtree(const Prefix& slot, const Subtree& subtree) {
  push(slot.first_key().data(), subtree.leaves);
  stack_.back().hash = subtree.hash;
}

void TreeHasher::push(const std::byte* key, std::uint64_t leaves) {
  std::size_t shared = 0;
  if (!stack_.empty()) {
    shared = shared_bits(last_key_.data(), key, shape_.key_size);
    if (shared == shape_.key_size * 8 || !Prefix::bit_of(key, shared)) {
      fail(ErrorKind::malformed, "the keys of a tree are out of order");
    }
    // Whatever branches off deeper than the new key does is complete.
    while (stack_.size() > 1 && stack_.back().shared_bits > shared) join_last_two();
  }
  std::copy_n(key, shape_.key_size, last_key_.begin());
  // Filled in place: copying a node that was just written field by field stalls the processor.
  Node& node = stack_.emplace_back();
  node.leaves = leaves;
  node.shared_bits = static_cast<std::uint16_t>(shared);
}

void TreeHasher::join_last_two() {
  assert(stack_.size() >= 2);
  Node& left = stack_[stack_.size() - 2];
  const Node& right = stack_.back();
  const std::size_t prefix_size = (right.shared_bits + 7U) / 8;
  const std::size_t size = prefix_offset + prefix_size;

  std::byte* message = start_message(size);
  send_hash(left, message);
  send_hash(right, message + Digest::size());
  std::memcpy(message + prefix_length_offset, &right.shared_bits, sizeof right.shared_bits);
  std::memcpy(message + prefix_offset, last_key_.data(), prefix_size);
  if (right.shared_bits % 8 != 0) message[size - 1] &= Prefix::leading_mask(right.shared_bits % 8);

  if (left.leaves + right.leaves > bucket_size_)
    kept_forks_.push_back({message, {left.leaves, right.leaves}});
  left.leaves += right.leaves;
  left.height =
      static_cast<std::uint16_t>(std::max<std::size_t>({left.height, right.height, leaf_height}) + 1);
  left.job = add_job(left.height, {message, size});
  stack_.pop_back();
}

void TreeHasher::end_tree() {
  while (stack_.size() > 1) join_last_two();
  roots_.push_back(stack_.empty() ? Node{.hash = empty_tree_hash(shape_.suite)} : stack_.back());
  stack_.clear();
}

std::vector<Subtree> TreeHasher::roots() {
  flush();
  std::vector<Subtree> subtrees;
  subtrees.reserve(roots_.size());
  for (const Node& root : roots_) subtrees.push_back({root.hash, root.leaves});
  return subtrees;
}

std::byte* TreeHasher::start_message(std::size_t size) {
  if (messages_.size() + size > message_room_) {
    flush();
    message_room_ = std::max(size, std::clamp(message_room_ * 2, least_message_room, most_message_room));
    messages_.reserve(message_room_);
  }
  // Queued jobs point into the buffer, so it must not move.
  assert(messages_.size() + size <= message_room_);
  return messages_.extend(size);
}

std::uint32_t TreeHasher::add_job(std::size_t height, ByteView message) {
  if (height >= jobs_.size()) jobs_.resize(height + 1);
  jobs_[height].push_back({message, nullptr});
  return static_cast<std::uint32_t>(jobs_[height].size() - 1);
}

void TreeHasher::send_hash(const Node& node, std::byte* destination) {
  if (node.height == 0) {
    std::memcpy(destination, node.hash.data(), Digest::size());
  } else {
    jobs_[node.height][node.job].digest = destination;
  }
}

void TreeHasher::flush() {
  for (const std::span<Node> orphans : {std::span(stack_), std::span(roots_).subspan(hashed_roots_)}) {
    for (Node& node : orphans) {
      if (node.height > 0) send_hash(node, node.hash.data());
      node.height = 0;
    }
  }
  hashed_roots_ = roots_.size();

  for (std::size_t height = leaf_height; height < jobs_.size(); ++height) {
    if (jobs_[height].empty()) continue;
    shape_.suite.hash_many(height == leaf_height ? Domain::leaf : Domain::fork, jobs_[height]);
    jobs_[height].clear();
  }

  for (const auto& [message, leaves] : kept_forks_) {
    std::uint16_t bits = 0;
    std::memcpy(&bits, message + prefix_length_offset, sizeof bits);
    keep_fork_({Prefix(message + prefix_offset, bits),
                {{{Digest::load(message), leaves[0]}, {Digest::load(message + Digest::size()), leaves[1]}}}});
  }
  kept_forks_.clear();
  messages_.clear();
}

}  // namespace bbg
