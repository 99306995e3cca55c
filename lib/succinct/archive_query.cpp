#include "bbg/succinct/archive_query.h"

#include "bbg/relations/fact_query.h"
#include "bbg/state/facts/fact_keys.h"

namespace bbg {
namespace {

/// Binds the fields in which all keys of the range agree.
TriblePattern pattern_of(Tree order, const KeyRange& range) {
  const std::size_t shared = shared_bits(range.low.data(), range.high.data(), max_key_size) / 8;
  const auto is_bound = [&](std::size_t offset, std::size_t size) {
    return (offset + sizeof(Trible) - rotation_of(order)) % sizeof(Trible) + size <= shared;
  };
  const Trible first = trible_in(order, range.low);
  TriblePattern pattern;
  if (is_bound(offsetof(Trible, entity), Id::size())) pattern.entity = first.entity;
  if (is_bound(offsetof(Trible, attribute), Id::size())) pattern.attribute = first.attribute;
  if (is_bound(offsetof(Trible, value), Value::size())) pattern.value = first.value;
  return pattern;
}

/// The trees of facts and labels, for the ranges that a FactFinder asks for: whole fields of a fact, and one
/// label at a time. So a query runs the same code, and makes the same choices, as on a repository.
class ArchiveState final : public StateReader {
 public:
  explicit ArchiveState(SuccinctArchive& archive) : archive_(archive) {}

  void scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) override {
    if (tree == Tree::labels) return visit_label(Id::load(range.low.data()), visit);
    if (tree == Tree::attributes) return visit_attributes(range, visit);
    expect_facts(tree);
    archive_.match(pattern_of(tree, range), [&](const Trible& fact) { visit(fact_key(tree, fact), {}); });
  }

  std::uint64_t count(const Namespace& place) override {
    expect_facts(place.tree);
    return archive_.count(pattern_of(place.tree, place.range()));
  }

  std::string text_of(const Cid& cid) override {
    fail(ErrorKind::invalid_input, "an archive holds only facts, and not the particle ", cid);
  }

 private:
  static void expect_facts(Tree tree) {
    if (tree < Tree::facts_eav || tree > Tree::facts_vea)
      fail(ErrorKind::invalid_input, "an archive holds only facts, and not ", info_of(tree).name);
  }

  void visit_label(const Id& id, const LeafVisitor& visit) {
    const std::optional<Label> label = archive_.label_of(id);
    if (!label) return;
    ByteWriter leaf;
    label->encode(leaf);
    visit(id, leaf.view());
  }

  void visit_attributes(const KeyRange& range, const LeafVisitor& visit) {
    archive_.visit_attributes(Digest::load(range.low.data()), Digest::load(range.high.data()),
                              [&](const Digest& name, const Id& id) {
                                ByteWriter key;
                                key.raw(name);
                                key.raw(id);
                                visit(key.view(), {});
                              });
  }

  SuccinctArchive& archive_;
};

/// Blames the archive, and not a pile, for a string that is missing.
class ArchiveStrings final : public BlobSource {
 public:
  explicit ArchiveStrings(SuccinctArchive& archive) : archive_(archive) {}

  std::optional<Blob> find(const Handle& handle) override {
    std::optional<Blob> text = archive_.find(handle);
    if (!text) fail(ErrorKind::malformed, "it lacks the long string ", handle);
    return text;
  }

 private:
  SuccinctArchive& archive_;
};

}  // namespace

ask::Result query_archive(SuccinctArchive& archive, const ask::Query& query, ask::Budget& budget,
                          const ask::Options& options) {
  ArchiveState state(archive);
  ArchiveStrings strings(archive);
  // No row of a fact depends on the suite, and the archive files names under this one.
  return run_fact_query(query, {hash_suite(SuiteId::blake3), state, strings}, budget, options);
}

}  // namespace bbg
