// The relation `axon`. Its ends are in the directional trees, and its totals among the particles.
#include "bbg/base/sort.h"
#include "bbg/merkle/tree_diff.h"
#include "bbg/relations/row_source.h"
#include "bbg/state/leaves.h"
#include "bbg/state/links/axon_ids.h"

namespace bbg::ask {
namespace {

enum Column : std::size_t { from, to, weight, yes, no, meta_score, cid, column_count };

class AxonRows final : public RowSource {
 public:
  AxonRows(RowContext& context, Projection projection)
      : context_(context), projection_(std::move(projection)) {}

  std::vector<Namespace> everything() override { return {{Tree::axons_out}}; }

  std::optional<std::vector<Namespace>> locate(const Pattern& pattern) override {
    if (!pattern[from] && !pattern[to]) return std::nullopt;
    Namespace place{pattern[from] ? Tree::axons_out : Tree::axons_in};
    for (const Column end : {from, to}) {
      if (!pattern[end]) continue;
      const std::optional<ParticleName> name = context_.names.name_in(*pattern[end]);
      if (!name) return std::vector<Namespace>();
      place.prefix.insert(place.prefix.end(), name->cid.bytes.begin(), name->cid.bytes.end());
    }
    return std::vector{place};
  }

  void read(std::span<const Namespace> places, RowList& rows) override {
    if (projection_.width() == 2) return read_ends(places, rows);
    RowList ends(2);
    read_ends(places, ends);
    add_totals(ends, rows);
  }

  std::vector<Namespace> differences(ProvableState& before, ProvableState& after) override {
    std::vector<Namespace> places;
    diff_trees(before.tree(Tree::axons_out), after.tree(Tree::axons_out), [&](ByteView key, auto, auto) {
      places.push_back({Tree::axons_out, to_bytes(key)});
    });
    if (!has_totals()) return places;
    diff_trees(before.tree(Tree::particles), after.tree(Tree::particles),
               [&](ByteView, auto old_value, auto value) {
                 const std::optional<Axon> axon = decode_or_zero<ParticleLeaf>(value).axon;
                 if (axon && old_value)
                   places.push_back({Tree::axons_out, to_bytes(pair_of(axon->from, axon->to))});
               });
    return places;
  }

 private:
  /// Indexes into `ends_`.
  struct EdgeEnds {
    std::size_t owner;  ///< The end whose namespace was scanned.
    std::size_t other;
  };

  [[nodiscard]] bool has_totals() const { return projection_.width() > (projection_.has(cid) ? 3 : 2); }

  void read_ends(std::span<const Namespace> places, RowList& rows) {
    constexpr std::size_t batch_size = 96;
    for (const Namespace& place : places) {
      const bool is_outward = place.tree == Tree::axons_out;
      context_.state.scan(place.tree, place.range(), [&](ByteView key, ByteView value) {
        const auto [from_has_text, to_has_text] = EdgeLeaf::decode(value);
        const ParticleName owner{Cid::load(key.data()), is_outward ? from_has_text : to_has_text};
        if (edges_.empty() || ends_[edges_.back().owner] != owner) {
          ends_.push_back(owner);
          edges_.push_back({ends_.size() - 1, ends_.size()});
        } else {
          edges_.push_back({edges_.back().owner, ends_.size()});
        }
        ParticleName& other = ends_.emplace_back();
        other.cid = second_of(key);
        other.has_text = is_outward ? to_has_text : from_has_text;
        if (edges_.size() == batch_size) add_batch(is_outward, rows);
      });
      add_batch(is_outward, rows);
    }
  }

  void add_batch(bool is_outward, RowList& rows) {
    NameDictionary& names = context_.names;
    names.budget.work(edges_.size());
    names.budget.hold(edges_.size() * 4 * term_bytes);
    names.particles(ends_, context_.state, terms_);
    for (const auto& [owner, other] : edges_)
      rows.append(std::array{terms_[is_outward ? owner : other], terms_[is_outward ? other : owner]});
    ends_.clear();
    edges_.clear();
    terms_.clear();
  }

  void add_totals(const RowList& ends, RowList& rows) {
    NameDictionary& names = context_.names;
    const auto cid_at = [&](std::size_t row, Column end) {
      return names.name_in(ends[row][end]).value().cid;
    };
    const LargeVector<Cid> ids = axon_ids(
        context_.suite, ends.size(), [&](std::size_t i) { return pair_of(cid_at(i, from), cid_at(i, to)); });
    std::vector<Term> row;
    for (const std::uint32_t i : order_of<Cid>(ids)) {
      const Axon axon = has_totals() ? axon_in(context_.state, ids[i]) : Axon();
      row.assign(ends[i].begin(), ends[i].end());
      for (std::size_t column = weight; column < column_count; ++column) {
        if (!projection_.has(column)) continue;
        row.push_back(names.term_of(column == weight ? amount_of(axon.weight)
                                    : column == yes  ? amount_of(axon.stake_yes)
                                    : column == no   ? amount_of(axon.stake_no)
                                    : column == cid  ? Datum(ids[i].hex())
                                                     : Datum(axon.meta_score)));
      }
      names.budget.hold(2 * row.size() * term_bytes);
      rows.append(row);
    }
  }

  RowContext& context_;
  Projection projection_;

  // The edges that have been scanned but not yet turned into rows.
  std::vector<ParticleName> ends_;
  std::vector<EdgeEnds> edges_;
  std::vector<Term> terms_;
};

}  // namespace

BuiltInRelation axon_relation() {
  return {"axon",
          {{"from", "to", "weight", "yes", "no", "meta_score", "cid"}, 2},
          [](RowContext& context, const Projection& columns) {
            return std::make_unique<AxonRows>(context, columns);
          }};
}

}  // namespace bbg::ask
