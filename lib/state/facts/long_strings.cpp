#include "bbg/state/facts/long_strings.h"

#include "bbg/base/sort.h"
#include "bbg/state/facts/fact_keys.h"

namespace bbg {
namespace {

void expect_text(const Trible& fact, BlobSource& blobs) {
  if (blobs.contains(fact.value.as<Handle>())) return;
  fail(ErrorKind::malformed, "attribute id:", fact.attribute, " of id:", fact.entity,
       " is a long string whose text is missing; 'bbg add --blob' can supply the file with BLAKE3 digest ",
       fact.value);
}

}  // namespace

LongStringCheck::LongStringCheck(StateReader& state, std::span<const LabelledId> labels) : state_(state) {
  for (const auto& [id, label] : labels) {
    if (!label.names_entity()) relabelled_.push_back(id);
  }
  sort_distinct(relabelled_);
  std::erase_if(relabelled_, [this](const Id& id) { return holds_long_strings(id); });
}

void LongStringCheck::run(std::span<const Trible> facts, BlobSource& blobs) {
  std::map<Id, bool> needs_check;
  for (const Id& attribute : relabelled_) {
    needs_check[attribute] = false;
    if (!holds_long_strings(attribute)) continue;
    state_.scan(Tree::facts_ave, KeyRange::starting_with(attribute),
                [&](ByteView key, ByteView) { expect_text(trible_in(Tree::facts_ave, key), blobs); });
  }
  for (const Trible& fact : facts) {
    const auto [entry, is_new] = needs_check.try_emplace(fact.attribute);
    if (is_new) entry->second = holds_long_strings(fact.attribute);
    if (entry->second) expect_text(fact, blobs);
  }
}

bool LongStringCheck::holds_long_strings(const Id& attribute) {
  const std::optional<Label> label = state_.leaf<Label>(Tree::labels, attribute);
  return label && label->holds_long_strings();
}

}  // namespace bbg
