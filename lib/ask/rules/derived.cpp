#include "bbg/ask/rules/derived.h"

namespace bbg::ask {

Derived::Derived(const std::vector<HeadColumn>& head, Database& database)
    : budget_(database.budget), found_(head.size()), settled_(head.size()), recent_(head.size()) {
  if (has_aggregates(head)) aggregation_.emplace(head, database);
}

void Derived::start_from(const RowList& rows) {
  budget_.work(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) add(rows[i]);
  settled_size_ = found_.size();
}

void Derived::add(TermRow row) {
  if (aggregation_) return aggregation_->add(row);
  const std::size_t known = found_.size();
  if (found_.insert(row) == known) budget_.hold(found_.row_bytes() + 2 * row.size() * term_bytes);
}

bool Derived::end_round() {
  recent_.clear();
  if (aggregation_) aggregation_->settle(recent_);
  for (; settled_size_ < found_.size(); ++settled_size_) recent_.append(found_[settled_size_]);
  return recent_.size() > 0;
}

void Derived::finish() {
  if (aggregation_) aggregation_->finish();
  recent_ = RowList(recent_.width());
}

RowList& Derived::all() {
  if (aggregation_) return aggregation_->rows();
  while (settled_.size() < settled_size_) settled_.append(found_[settled_.size()]);
  return settled_;
}

}  // namespace bbg::ask
