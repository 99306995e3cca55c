#include "bbg/relations/leaf_rows.h"

#include "bbg/merkle/tree_diff.h"
#include "bbg/state/particle.h"

namespace bbg::ask {
namespace {

struct LeafLayout {
  Tree tree;
  std::vector<LeafColumn> columns;
  LeafRow (*row_of)(const Digest& key, ByteView value);
};

class LeafRows final : public RowSource {
 public:
  LeafRows(RowContext& context, const Projection& projection, LeafLayout layout)
      : context_(context), layout_(std::move(layout)) {
    for (std::size_t column = 0; column < layout_.columns.size(); ++column) {
      if (projection.has(column)) used_.push_back(column);
    }
  }

  std::vector<Namespace> everything() override { return {{layout_.tree}}; }

  std::optional<std::vector<Namespace>> locate(const Pattern& pattern) override {
    for (std::size_t i = 0; i < used_.size(); ++i) {
      const LeafColumn::Key kind = layout_.columns[used_[i]].key;
      if (!pattern[i] || kind == LeafColumn::Key::none) continue;
      const std::optional<Cid> key = key_in(*pattern[i], kind);
      return key ? std::vector{Namespace{layout_.tree, to_bytes(*key)}} : std::vector<Namespace>();
    }
    return std::nullopt;
  }

  void read(std::span<const Namespace> places, RowList& rows) override {
    Budget& budget = context_.names.budget;
    std::vector<Term> row(used_.size());
    for (const Namespace& place : places) {
      context_.state.scan(place.tree, place.range(), [&](ByteView key, ByteView value) {
        budget.work_on(value.size());
        const LeafRow cells = layout_.row_of(Digest::load(key.data()), value);
        if (cells.empty()) return;
        std::ranges::transform(used_, row.begin(),
                               [&](std::size_t column) { return term_of(cells.at(column)); });
        budget.hold(2 * row.size() * term_bytes);
        rows.append(row);
      });
    }
  }

  std::vector<Namespace> differences(ProvableState& before, ProvableState& after) override {
    std::vector<Namespace> places;
    diff_trees(before.tree(layout_.tree), after.tree(layout_.tree), [&](ByteView key, auto, auto) {
      places.push_back({layout_.tree, to_bytes(key)});
    });
    return places;
  }

 private:
  std::optional<Cid> key_in(Term term, LeafColumn::Key kind) {
    if (kind == LeafColumn::Key::name) {
      const std::optional<ParticleName> name = context_.names.name_in(term);
      return name ? std::optional(name->cid) : std::nullopt;
    }
    const Datum& value = context_.names.value_of(term);
    if (!value.is<std::string>()) return std::nullopt;
    context_.names.budget.work_on(value.size());
    return kind == LeafColumn::Key::hex ? Cid::from_hex(value.string())
                                        : ParticleRef{value.string()}.id(context_.suite);
  }

  Term term_of(const LeafCell& cell) {
    NameDictionary& names = context_.names;
    if (const auto* name = std::get_if<ParticleName>(&cell)) return names.particle(*name, context_.state);
    const auto* digest = std::get_if<Digest>(&cell);
    return digest != nullptr ? names.term_of(digest->hex()) : names.term_of(std::get<Datum>(cell));
  }

  RowContext& context_;
  LeafLayout layout_;
  std::vector<std::size_t> used_;
};

}  // namespace

BuiltInRelation leaf_relation(std::string_view name, Tree tree, std::vector<LeafColumn> columns,
                              LeafRow (*row_of)(const Digest& key, ByteView value)) {
  Schema schema{{}, 1};
  std::ranges::transform(columns, std::back_inserter(schema.columns), &LeafColumn::name);
  return {name, std::move(schema),
          [layout = LeafLayout{tree, std::move(columns), row_of}](RowContext& context,
                                                                  const Projection& projection) {
            return std::make_unique<LeafRows>(context, projection, layout);
          }};
}

}  // namespace bbg::ask
