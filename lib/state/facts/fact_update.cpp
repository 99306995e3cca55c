#include "bbg/state/facts/fact_update.h"

#include <cassert>

#include "bbg/base/parallel.h"
#include "bbg/base/prefetch.h"
#include "bbg/base/sort.h"
#include "bbg/state/facts/fact_keys.h"

namespace bbg {
namespace {

using Order = LargeVector<std::uint32_t>;

class FactEdits final : public Edits {
 public:
  /// `order` lists `facts` in the key order of `tree`; null if they are in it already.
  FactEdits(Tree tree, std::span<const Trible> facts, const Order* order, bool hold)
      : tree_(tree), facts_(facts), order_(order), hold_(hold) {}

  bool next(KeyBuffer& key) override {
    if (done_ == facts_.size()) return false;
    prefetch_ahead(done_, facts_.size(), [this](std::size_t i) { return &fact_at(i); });
    key = fact_key(tree_, fact_at(done_++));
    return true;
  }

  bool edit(std::optional<ByteView> /*old_value*/, ByteWriter& /*value*/) override { return hold_; }

 private:
  [[nodiscard]] const Trible& fact_at(std::size_t place) const {
    return facts_[order_ != nullptr ? (*order_)[place] : place];
  }

  Tree tree_;
  std::span<const Trible> facts_;
  const Order* order_;
  bool hold_;
  std::size_t done_ = 0;
};

class LabelEdits final : public Edits {
 public:
  explicit LabelEdits(std::span<const LabelledId> labels) : left_(labels) {}

  bool next(KeyBuffer& key) override {
    if (!left_.empty()) std::ranges::copy(left_.front().id.bytes, key.begin());
    return !left_.empty();
  }

  bool edit(std::optional<ByteView> old_value, ByteWriter& value) override {
    const Label& added = left_.front().label;
    left_ = left_.subspan(1);
    if (!old_value) {
      added.encode(value);
      return true;
    }
    Label label = Label::decode(*old_value);
    label.merge(added);
    label.encode(value);
    return true;
  }

 private:
  std::span<const LabelledId> left_;
};

void add_labels(MutableState& state, const HashSuite& suite, LargeVector<LabelledId>& labels) {
  EditList attributes;
  for (const auto& [id, label] : labels) {
    if (label.name.empty() || label.names_entity()) continue;
    ByteWriter key;
    key.raw(attribute_namespace(suite, label.name));
    key.raw(id);
    attributes.put(key.view(), {});
  }
  state.update(Tree::attributes, attributes);

  merge_labels(labels);
  LabelEdits edits(labels);
  state.update(Tree::labels, edits);
}

/// Attributes are few, so they are numbered, and then a stable counting sort does the rest.
Order by_attribute(std::span<const Trible> facts, const Order& by_value) {
  std::map<Id, std::uint32_t> numbers;
  LargeVector<std::uint32_t> number_of(facts.size());
  for (std::size_t i = 0; i < facts.size(); ++i) {
    number_of[i] = numbers.try_emplace(facts[i].attribute, numbers.size()).first->second;
  }
  std::vector<std::uint32_t> ranks(numbers.size());
  for (std::uint32_t rank = 0; const auto& [attribute, number] : numbers) ranks[number] = rank++;
  return sort_into_groups(
      facts.size(), ranks.size(), [&](std::size_t i) { return ranks[number_of[by_value[i]]]; },
      [&](std::size_t i) { return by_value[i]; }, [](std::span<std::uint32_t>) {});
}

/// Makes `facts` hold, or not. `other_task` runs meanwhile, and must keep to other trees.
void set_facts(MutableState& state, std::span<const Trible> facts, bool hold, const Runtime& runtime,
               const std::function<void()>& other_task) {
  assert(is_sorted_distinct(facts));
  const auto update = [&](Tree tree, const Order* order) {
    FactEdits edits(tree, facts, order, hold);
    state.update(tree, edits);
  };
  // The facts ascend by entity and attribute, so a stable sort by value alone gives their VEA order.
  Order by_value;
  run_tasks(runtime, "Updating trees",
            {
                [&] { update(Tree::facts_eav, nullptr); },
                [&] {
                  if (facts.empty()) return;
                  by_value =
                      order_of_keys(facts.front().value.data(), facts.size(), sizeof(Value), sizeof(Trible));
                },
                other_task,
            });
  run_tasks(runtime, "Updating more trees",
            {
                [&] {
                  const Order order = by_attribute(facts, by_value);
                  update(Tree::facts_ave, &order);
                },
                [&] { update(Tree::facts_vea, &by_value); },
            });
}

}  // namespace

void add_facts(MutableState& state, const HashSuite& suite, std::span<const Trible> facts,
               LargeVector<LabelledId> labels, const Runtime& runtime) {
  set_facts(state, facts, true, runtime, [&] { add_labels(state, suite, labels); });
}

void remove_facts(MutableState& state, std::span<const Trible> facts, const Runtime& runtime) {
  if (!facts.empty()) set_facts(state, facts, false, runtime, [] {});
}

}  // namespace bbg
