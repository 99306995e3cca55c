#include "bbg/index/indexed_tree.h"
#include "bbg/merkle/mmr.h"
#include "bbg/merkle/tree_diff.h"
#include "bbg/merkle/witness.h"
#include "bbg/prover/witness_writer.h"

#include "support/tree_model.h"

namespace bbg::test {
namespace {

using LeafList = std::vector<std::pair<Bytes, Bytes>>;

/// The fast path and the model, changed in step.
class Twin {
 public:
  Twin(std::size_t key_size, std::uint64_t bucket_size, Path folder)
      : shape{suite(), key_size}, tree({empty_tree_hash(suite())}, bucket_size), folder_(std::move(folder)) {}

  void change_to(const Leaves& next) {
    EditList edits;
    for (const auto& [key, value] : leaves) {
      if (!next.contains(key)) edits.erase(key);
    }
    for (const auto& [key, value] : next) {
      if (!leaves.contains(key) || leaves[key] != value) edits.put(key, value);
    }
    apply(edits);
    leaves = next;
  }

  void apply(Edits& edits) { tree.update(shape, edits, folder_); }

  [[nodiscard]] LeafList model_scan(const KeyRange& range) const {
    const Bytes low = to_bytes(ByteView(range.low).first(shape.key_size));
    const Bytes high = to_bytes(ByteView(range.high).first(shape.key_size));
    return {leaves.lower_bound(low), leaves.upper_bound(high)};
  }

  [[nodiscard]] Bytes witness(const std::vector<KeyRange>& ranges) {
    return write_witness(shape, tree, ranges);
  }

  /// The stored forks, which must be exactly those of a tree built in one go.
  [[nodiscard]] LeafList forks() const {
    LeafList all;
    TableCursor cursor(tree.forks());
    for (cursor.seek({}); cursor.valid(); cursor.next())
      all.emplace_back(to_bytes(cursor.key()), to_bytes(*cursor.value()));
    return all;
  }

  TreeShape shape;
  IndexedTree tree;
  Leaves leaves;

 private:
  Path folder_;
};

LeafVisitor collect_into(LeafList& list) {
  return [&list](ByteView key, ByteView value) { list.emplace_back(to_bytes(key), to_bytes(value)); };
}

/// What a verifier with this root concludes; nothing if it refuses.
std::optional<LeafList> verified(const TreeShape& shape, const Digest& root, ByteView bytes,
                                 const std::vector<KeyRange>& ranges) {
  try {
    Witness witness(shape, bytes);
    LeafList found;
    for (const KeyRange& range : ranges) witness.scan(range, collect_into(found));
    return witness.root() == root && witness.fully_used() ? std::optional(found) : std::nullopt;
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), ErrorKind::malformed);
    return std::nullopt;
  }
}

Bytes byte_key(unsigned value) {
  return {static_cast<std::byte>(value)};
}

// Neighbours, lone keys, and prefixes that skip bits.
constexpr std::array<unsigned, 6> small_universe{0x00, 0x01, 0x06, 0x40, 0xfc, 0xff};
constexpr unsigned subset_count = 1U << small_universe.size();

Leaves subset(unsigned members) {
  Leaves leaves;
  for (std::size_t i = 0; i < small_universe.size(); ++i) {
    if ((members >> i & 1) != 0) leaves[byte_key(small_universe.at(i))] = Bytes(i, std::byte{7});
  }
  return leaves;
}

std::vector<KeyRange> small_ranges() {
  constexpr std::array<unsigned, 9> bounds{0x00, 0x01, 0x02, 0x06, 0x3f, 0x40, 0x80, 0xfd, 0xff};
  std::vector<KeyRange> ranges;
  for (const unsigned low : bounds) {
    for (const unsigned high : bounds) {
      if (low <= high) ranges.push_back(KeyRange::between(byte_key(low), byte_key(high)));
    }
  }
  return ranges;
}

class TreeTest : public ::testing::Test {
 protected:
  Twin tree_of(const Leaves& leaves, std::size_t key_size = 1, std::uint64_t bucket_size = 2) {
    Twin twin(key_size, bucket_size, folder_.path());
    twin.change_to(leaves);
    return twin;
  }

 private:
  TemporaryFolder folder_;
};

TEST_F(TreeTest, EverySmallTreeBecomesEveryOther) {
  for (const std::uint64_t bucket_size : {1U, 2U, 4U}) {
    std::vector<Twin> fresh;
    for (unsigned members = 0; members < subset_count; ++members) {
      fresh.push_back(tree_of(subset(members), 1, bucket_size));
      ASSERT_EQ(fresh.back().tree.root().hash, model_root(subset(members)));
    }
    for (const Twin& before : fresh) {
      for (const Twin& after : fresh) {
        Twin twin = before;
        twin.change_to(after.leaves);
        ASSERT_EQ(twin.tree.root().hash, after.tree.root().hash);
        ASSERT_EQ(twin.forks(), after.forks());
      }
    }
  }
}

TEST_F(TreeTest, EveryRangeOfEverySmallTreeHasOneWitness) {
  const std::vector<KeyRange> ranges = small_ranges();
  for (unsigned members = 1; members < subset_count; ++members) {
    Twin twin = tree_of(subset(members));
    Twin one_bucket = tree_of(subset(members), 1, 32);
    std::set<Bytes> witnesses;
    for (const KeyRange& range : ranges) witnesses.insert(twin.witness({range}));

    // Offering another range's witness drops leaves or adds them.
    for (const KeyRange& range : ranges) {
      const Bytes own = one_bucket.witness({range});
      ASSERT_TRUE(witnesses.contains(own));
      for (const Bytes& witness : witnesses) {
        const auto expected = witness == own ? std::optional(twin.model_scan(range)) : std::nullopt;
        ASSERT_EQ(verified(twin.shape, twin.tree.root().hash, witness, {range}), expected) << members;
      }
    }
  }
}

TEST_F(TreeTest, AWitnessOfTheEditedKeysGivesTheNextRootAndNoSmallerOneDoes) {
  for (unsigned members = 1; members < subset_count; ++members) {
    Twin twin = tree_of(subset(members));
    for (unsigned toggled = 1; toggled < subset_count; ++toggled) {
      EditList edits;
      std::vector<KeyRange> ranges;
      for (const auto& [key, value] : subset(toggled)) {
        twin.leaves.contains(key) ? edits.erase(key) : edits.put(key, value);
        ranges.push_back(KeyRange::starting_with(key));
      }
      EditList same_edits = edits;
      const Bytes whole = twin.witness(ranges);
      ASSERT_EQ(Witness(twin.shape, whole).root_after(edits), model_root(subset(members ^ toggled)));
      ranges.pop_back();
      if (const Bytes less = twin.witness(ranges); less != whole)
        error_of(ErrorKind::malformed,
                 [&] { std::ignore = Witness(twin.shape, less).root_after(same_edits); });
    }
  }
}

Bytes clustered_key(Random& random, std::size_t size) {
  Bytes key = random.bytes(size);
  std::fill_n(key.begin(), random.pick(std::array{0UL, size / 2, size - 1}),
              static_cast<std::byte>(random.below(4) * 85));
  return key;
}

TEST_F(TreeTest, RandomEditsAndReadsAgreeWithTheModel) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::size_t key_size = random.pick(std::array{2UL, 9UL, 32UL, 64UL});
    const std::uint64_t bucket_size = random.pick(std::array{1UL, 3UL, 32UL});
    Twin twin = tree_of({}, key_size, bucket_size);
    for (int round = 0; round < 8; ++round) {
      Leaves next = twin.leaves;
      const std::uint64_t drop_one_in = random.pick(std::array{1UL, 2UL, 50UL, 50UL});
      std::erase_if(next, [&](const auto&) { return random.below(drop_one_in) == 0; });
      for (std::size_t left = random.pick(std::array{1UL, 20UL, 900UL}); left > 0; --left) {
        next[clustered_key(random, key_size)] =
            random.bytes(random.below(100) == 0 ? 9000 : random.below(90));
      }
      Twin before = twin;
      twin.change_to(next);
      Leaves patched = before.leaves;
      diff_trees(before.tree, twin.tree,
                 [&](ByteView key, std::optional<ByteView> old_value, std::optional<ByteView> value) {
                   const auto old = patched.extract(to_bytes(key));
                   EXPECT_TRUE(old ? old_value && equal(*old_value, old.mapped()) : !old_value);
                   EXPECT_FALSE(old_value && value && equal(*old_value, *value));
                   if (value) patched[to_bytes(key)] = to_bytes(*value);
                 });
      ASSERT_EQ(patched, next);
      ASSERT_EQ(twin.tree.root().hash, model_root(next));

      std::vector<KeyRange> ranges;
      LeafList expected;
      LeafList scanned;
      for (int read = 0; read < 6; ++read) {
        const Bytes key = read % 2 == 0 ? random.pick(next).first : clustered_key(random, key_size);
        ranges.push_back(
            KeyRange::starting_with(ByteView(key).first(random.pick(std::array{key_size, key_size / 2}))));
        std::ranges::copy(twin.model_scan(ranges.back()), std::back_inserter(expected));
        twin.tree.scan(ranges.back(), key_size, collect_into(scanned));
      }
      ASSERT_EQ(scanned, expected);
      ASSERT_EQ(verified(twin.shape, model_root(next), twin.witness(ranges), ranges), expected);
    }
    EXPECT_EQ(twin.forks(), tree_of(twin.leaves, key_size, bucket_size).forks());
  }
}

TEST_F(TreeTest, NoChangedOrDroppedByteOfAWitnessPasses) {
  Twin twin = tree_of(subset(subset_count - 1));
  const std::vector ranges{KeyRange::between(byte_key(1), byte_key(0x40))};
  const Bytes witness = twin.witness(ranges);
  ASSERT_TRUE(verified(twin.shape, twin.tree.root().hash, witness, ranges));
  for (std::size_t at = 0; at < witness.size(); ++at) {
    for (unsigned change = 1; change < 256; ++change) {
      Bytes changed = witness;
      changed[at] ^= static_cast<std::byte>(change);
      ASSERT_FALSE(verified(twin.shape, twin.tree.root().hash, changed, ranges)) << at;
    }
    ASSERT_FALSE(verified(twin.shape, twin.tree.root().hash, ByteView(witness).first(at), ranges));
  }
}

/// Writes witnesses by hand, as a cheat would.
struct Forgery {
  Bytes bytes;

  static Forgery hidden(const Digest& hash) { return Forgery{byte_key(0)} + hash; }
  static Forgery leaf(unsigned key, ByteView value = {}) {
    return Forgery{byte_key(1)} + byte_key(key) + byte_key(static_cast<unsigned>(value.size())) + value;
  }
  static Forgery fork(unsigned bits, unsigned prefix, const Forgery& left, const Forgery& right) {
    return Forgery{byte_key(2)} + byte_key(bits) + (bits == 0 ? Bytes() : byte_key(prefix)) + left.bytes +
           right.bytes;
  }

  Forgery operator+(ByteView more) const {
    Forgery longer = *this;
    longer.bytes.insert(longer.bytes.end(), more.begin(), more.end());
    return longer;
  }
};

TEST_F(TreeTest, NoArrangementOfItsNeighboursDeniesAKey) {
  constexpr unsigned a = 0x10;
  constexpr unsigned b = 0x50;
  constexpr unsigned c = 0x90;
  const Leaves leaves{{byte_key(a), {}}, {byte_key(b), {}}, {byte_key(c), {}}};
  const std::vector about_b{KeyRange::starting_with(byte_key(b))};
  std::vector<Forgery> parts{Forgery::leaf(a), Forgery::leaf(c),
                             Forgery::hidden(model_root({leaves.begin(), std::prev(leaves.end())}))};
  for (const auto& [key, value] : leaves) parts.push_back(Forgery::hidden(model_leaf(key, value)));

  const auto forks_of = [](const std::vector<Forgery>& lefts, const std::vector<Forgery>& rights) {
    std::vector<Forgery> forks;
    for (const Forgery& left : lefts) {
      for (const Forgery& right : rights) {
        for (const auto& [bits, prefix] : {std::pair(0U, 0U), {1, 0x00}, {1, 0x80}, {2, 0x40}}) {
          forks.push_back(Forgery::fork(bits, prefix, left, right));
        }
      }
    }
    return forks;
  };
  const std::vector<Forgery> pairs = forks_of(parts, parts);
  const TreeShape shape{suite(), 1};
  const Digest root = model_root(leaves);
  for (const auto& attempts : {parts, pairs, forks_of(pairs, parts), forks_of(parts, pairs)}) {
    for (const Forgery& attempt : attempts) ASSERT_FALSE(verified(shape, root, attempt.bytes, about_b));
  }
  const Forgery honest = Forgery::fork(0, 0, Forgery::fork(1, 0, parts[3], Forgery::leaf(b)), parts[5]);
  EXPECT_EQ(verified(shape, root, honest.bytes, about_b), (LeafList{{byte_key(b), {}}}));
}

TEST_F(TreeTest, AForkNeverPassesAsALeaf) {
  const Digest left = model_leaf(byte_key(0x00), {});
  const Digest right = model_leaf(byte_key(0x80), {});
  // A leaf whose key and value are the very bytes that the fork hashes.
  const Bytes message = (Forgery{} + left + right + Bytes(2)).bytes;
  const Forgery forged = Forgery::leaf(static_cast<unsigned>(message[0]), ByteView(message).subspan(1));
  const Digest root = model_fork(left, right, byte_key(0), 0);
  ASSERT_EQ(suite().hash(Domain::fork, message), root);
  EXPECT_FALSE(verified({suite(), 1}, root, forged.bytes, {KeyRange::starting_with({})}));
}

TEST_F(TreeTest, ALiarsRootStillHasOneAnswer) {
  // The key 0x80 is on both sides, with two values.
  const Bytes lie = bytes_of("lie");
  const Bytes truth = bytes_of("truth");
  const Digest left = model_leaf(byte_key(0x80), lie);
  const Digest right = model_leaf(byte_key(0x80), truth);
  const Digest root = model_fork(left, right, byte_key(0), 0);

  std::vector<LeafList> answers;
  for (const Forgery& first : {Forgery::hidden(left), Forgery::leaf(0x80, lie)}) {
    for (const Forgery& second : {Forgery::hidden(right), Forgery::leaf(0x80, truth)}) {
      const auto answer = verified({suite(), 1}, root, Forgery::fork(0, 0, first, second).bytes,
                                   {KeyRange::starting_with(byte_key(0x80))});
      if (answer) answers.push_back(*answer);
    }
  }
  EXPECT_THAT(answers, ElementsAre(LeafList{{byte_key(0x80), truth}}));
}

/// The textbook mountain range: a stack of peaks that merge as a binary counter carries.
class Peaks {
 public:
  void append(ByteView item) {
    Peak peak{model_leaf(mmr_key(size_), item), size_, 0};
    for (++size_; !peaks_.empty() && peaks_.back().height == peak.height; peaks_.pop_back()) {
      peak = join(peaks_.back(), peak);
    }
    peaks_.push_back(peak);
  }

  [[nodiscard]] Digest root() const {
    Peak bagged = peaks_.back();
    for (auto peak = peaks_.rbegin() + 1; peak != peaks_.rend(); ++peak) bagged = join(*peak, bagged);
    return bagged.hash;
  }

 private:
  struct Peak {
    Digest hash;
    std::uint64_t first;
    std::size_t height;
  };

  static Peak join(const Peak& left, const Peak& right) {
    return {model_fork(left.hash, right.hash, mmr_key(left.first), 63 - left.height), left.first,
            left.height + 1};
  }

  std::vector<Peak> peaks_;
  std::uint64_t size_ = 0;
};

TEST_F(TreeTest, AListIsAMountainRange) {
  Random random(5);
  Twin twin = tree_of({}, sizeof(MmrKey), 4);
  Peaks peaks;
  std::vector<Bytes> items;
  while (items.size() < 300) {
    MmrAppend edits(items.size(), items.size() < 70 ? 1 : random.below(40) + 1,
                    [&](std::uint64_t, ByteWriter& item) {
                      items.push_back(random.bytes(32));
                      peaks.append(items.back());
                      item.raw(items.back());
                    });
    twin.apply(edits);
    ASSERT_EQ(twin.tree.root().hash, peaks.root()) << items.size();
    for (std::uint64_t position = 0; position <= items.size(); ++position) {
      const std::vector range{KeyRange::starting_with(mmr_key(position))};
      const LeafList expected =
          position < items.size() ? LeafList{{to_bytes(mmr_key(position)), items[position]}} : LeafList();
      ASSERT_EQ(verified(twin.shape, peaks.root(), twin.witness(range), range), expected);
    }
  }
  MmrAppend overwrite(7, 1, [](std::uint64_t, ByteWriter&) {});
  error_of(ErrorKind::malformed, [&] { twin.apply(overwrite); });
}

}  // namespace
}  // namespace bbg::test
