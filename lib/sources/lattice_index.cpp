// Facts in a lattice: the entity is the noun, the attribute the verb, and the value the modifier.
#include <algorithm>

#include "bbg/sources/lattice/triple_index.h"
#include "bbg/sources/source_index.h"

namespace bbg {
namespace {

constexpr std::array<std::pair<lattice::Branch, const char*>, 3> roles{
    {{lattice::Branch::noun, "noun"},
     {lattice::Branch::verb, "verb"},
     {lattice::Branch::modifier, "modifier"}}};

/// A damaged source must not be taken for a damaged index of the state.
template <class Work>
auto blaming_file(const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged_index) throw;
    fail(ErrorKind::malformed, error.what());
  }
}

lattice::Mode mode_for(SourceAccess access) {
  using enum lattice::Mode;
  return access == SourceAccess::create ? replace : access == SourceAccess::update ? write : read;
}

class LatticeIndex final : public SourceIndex {
 public:
  LatticeIndex(const Path& file, SourceAccess access)
      : lattice_(lattice::Lattice::open(file, mode_for(access))), triples_(lattice_) {}

  std::string note() override {
    return blaming_file([&] { return triples_.note().value_or(""); });
  }

  bool add(const SourceEntry& entry) override {
    return blaming_file([&] { return triples_.add(entry.entity, entry.attribute, entry.value); });
  }

  void save(std::string_view note) override {
    blaming_file([&] {
      triples_.set_note(note);
      if (lattice_.needs_compaction()) lattice_.compact();
      lattice_.flush();
    });
  }

  std::vector<ask::Datum::List> find(const ask::Datum& query, const ask::SearchOptions& options) override {
    const std::string word = text_to_search(query, options);
    const std::size_t most = options.k.value_or(SIZE_MAX);
    std::vector<ask::Datum::List> rows;
    for (const auto& role : roles) {
      if (rows.size() == most) break;
      std::vector<lattice::Triple> triples = blaming_file([&] { return triples_.find(role.first, word); });
      std::ranges::sort(triples);
      triples.resize(std::min(triples.size(), most - rows.size()));
      for (auto& [noun, verb, modifier] : triples)
        rows.push_back({std::move(noun), 1.0, std::move(verb), std::move(modifier), role.second});
    }
    return rows;
  }

 private:
  lattice::Lattice lattice_;
  lattice::TripleIndex triples_;
};

}  // namespace

std::unique_ptr<SourceIndex> open_lattice_index(const Path& file, SourceAccess access) {
  return blaming_file([&] { return std::make_unique<LatticeIndex>(file, access); });
}

}  // namespace bbg
