#include "bbg/shares/share_square.h"

namespace bbg {

// Each row is followed by room for one more share, or a column's shares would compete for the same cache
// sets. After the last row comes the draft of a line.
void Square::reset(const SquareShape& shape) {
  shape_ = shape;
  code_.emplace(shape.k);
  elements_.resize((shape.side() + 1) * (shape.side() + 1) * shape.elements);
  digests_.assign(shape.shares(), std::nullopt);
  trees_.assign(shape.lines(), std::nullopt);
  offered_.clear();
}

std::span<Goldilocks> Square::share(std::size_t place) {
  return std::span(elements_).subspan((place + place / shape_.side()) * shape_.elements, shape_.elements);
}

Symbols Square::symbols_of(std::size_t line) {
  return {share(shape_.place_of(line, 0)).data(), shape_.side(), shape_.elements,
          shape_.elements * (shape_.is_row(line) ? 1 : shape_.side() + 1)};
}

Symbols Square::draft() {
  return {share(shape_.shares()).data(), shape_.side(), shape_.elements};
}

void Square::pack_row(ByteView content, const Symbols& row) const {
  for (std::size_t column = 0; column < shape_.k; ++column) {
    const ByteView part = content.first(std::min(content.size(), shape_.content_per_share()));
    pack_share(part, row[column]);
    content = content.subspan(part.size());
  }
  code_->extend(row);
}

void Square::encode(const SquareShape& shape, ByteView content) {
  extend(shape, content);
  commit();
}

void Square::extend(const SquareShape& shape, ByteView content) {
  reset(shape);
  for (std::size_t row = 0; row < shape.k; ++row) {
    pack_row(content.first(shape.row_size(row)), symbols_of(row));
    content = content.subspan(shape.row_size(row));
  }
  for (std::size_t line = shape.side(); line < shape.lines(); ++line) code_->extend(symbols_of(line));
}

void Square::commit() {
  std::vector<HashJob> jobs;
  jobs.reserve(shape_.shares());
  for (std::size_t place = 0; place < shape_.shares(); ++place)
    jobs.push_back({std::as_bytes(share(place)), digests_[place].emplace().data()});
  suite_->hash_many(Domain::share, jobs);
  roots_.clear();
  std::vector<Digest> digests(shape_.side());
  for (std::size_t line = 0; line < shape_.lines(); ++line) {
    for (std::size_t i = 0; i < digests.size(); ++i) digests[i] = *digests_[shape_.place_of(line, i)];
    roots_.push_back(trees_[line].emplace(tree_of_line(*suite_, digests)).root().hash);
  }
}

void Square::expect(const SquareShape& shape, LineRoots roots) {
  reset(shape);
  roots_ = std::move(roots);
  offered_.resize(shape.shares());
}

std::size_t Square::offer(std::span<const ShareRecord> records) {
  const std::vector<std::optional<Digest>> digests = check_records(*suite_, shape_, roots_, records);
  std::size_t valid = 0;
  for (std::size_t i = 0; i < records.size(); ++i) {
    if (!digests[i]) continue;
    ++valid;
    const auto& [line, position, bytes] = records[i];
    const std::size_t place = shape_.place_of(line, position);
    if (knows(place)) continue;
    std::ranges::copy(bytes.first(shape_.share_size()), std::as_writable_bytes(share(place)).begin());
    digests_[place] = digests[i];
    offered_[place] = {line, to_bytes(bytes.subspan(shape_.share_size()))};
  }
  return valid;
}

void Square::offer_content(std::size_t row, ByteView content) {
  if (trees_[row] || content.size() != shape_.row_size(row)) return;
  pack_row(content, draft());
  const std::vector<Digest> digests = digests_of_draft(row);
  MemoryMmr tree = tree_of_line(*suite_, digests);
  if (tree.root().hash == roots_[row] && !first_conflict(row, digests))
    adopt_draft(row, digests, std::move(tree));
}

std::optional<BadLine> Square::solve() {
  for (bool advanced = true; std::exchange(advanced, false);) {
    for (std::size_t line = 0; line < shape_.lines(); ++line) {
      if (trees_[line]) continue;
      // Exactly k are used, so that a verifier who is given those comes to the same line.
      std::vector<std::size_t> basis = basis_of(line);
      if (!decode_draft(line, basis)) continue;
      const std::vector<Digest> digests = digests_of_draft(line);
      MemoryMmr tree = tree_of_line(*suite_, digests);
      if (tree.root().hash != roots_[line]) return evidence(line, basis);
      if (const std::optional<std::size_t> conflict = first_conflict(line, digests)) {
        // The line that crosses there commits to another share, with which this one decodes differently.
        basis.back() = *conflict;
        return evidence(line, basis);
      }
      adopt_draft(line, digests, std::move(tree));
      advanced = true;
    }
  }
  return std::nullopt;
}

std::vector<std::size_t> Square::basis_of(std::size_t line) const {
  std::vector<std::size_t> basis;
  for (std::size_t position = 0; position < shape_.side() && basis.size() < shape_.k; ++position) {
    if (knows(shape_.place_of(line, position))) basis.push_back(position);
  }
  return basis;
}

bool Square::decode_draft(std::size_t line, std::span<const std::size_t> basis) {
  std::vector<bool> used(shape_.side());
  for (const std::size_t position : basis) {
    used[position] = true;
    std::ranges::copy(symbols_of(line)[position], draft()[position].begin());
  }
  return code_->recover(draft(), used);
}

std::vector<Digest> Square::digests_of_draft(std::size_t line) {
  std::vector<Digest> digests(shape_.side());
  std::vector<HashJob> jobs;
  for (std::size_t i = 0; i < digests.size(); ++i) {
    const std::size_t place = shape_.place_of(line, i);
    if (knows(place) && equal(std::as_bytes(share(place)), std::as_bytes(draft()[i]))) {
      digests[i] = *digests_[place];
    } else {
      jobs.push_back({std::as_bytes(draft()[i]), digests[i].data()});
    }
  }
  suite_->hash_many(Domain::share, jobs);
  return digests;
}

std::optional<std::size_t> Square::first_conflict(std::size_t line, std::span<const Digest> digests) const {
  for (std::size_t i = 0; i < digests.size(); ++i) {
    if (digests_[shape_.place_of(line, i)].value_or(digests[i]) != digests[i]) return i;
  }
  return std::nullopt;
}

void Square::adopt_draft(std::size_t line, std::span<const Digest> digests, MemoryMmr tree) {
  for (std::size_t i = 0; i < digests.size(); ++i) {
    const std::size_t place = shape_.place_of(line, i);
    if (!knows(place)) std::ranges::copy(draft()[i], share(place).begin());
    digests_[place] = digests[i];
  }
  trees_[line] = std::move(tree);
}

BadLine Square::evidence(std::size_t line, std::span<const std::size_t> basis) {
  BadLine bad{line};
  for (const std::size_t position : basis) {
    const std::size_t place = shape_.place_of(line, position);
    std::optional<MemoryMmr>& crossing = trees_[shape_.line_across(line, position)];
    ByteWriter record;
    record.raw(std::as_bytes(share(place)));
    record.raw(crossing ? crossing->witness_of(line % shape_.side()) : offered_[place].witness);
    bad.shares.push_back({position, crossing || offered_[place].line != line, record.copy()});
  }
  return bad;
}

bool Square::is_complete() const {
  return std::ranges::all_of(trees_, [](const std::optional<MemoryMmr>& tree) { return tree.has_value(); });
}

void Square::write_record(std::size_t place, ByteWriter& out) {
  out.raw(std::as_bytes(share(place)));
  out.raw(trees_[place / shape_.side()].value().witness_of(place % shape_.side()));
}

Bytes Square::content_of(std::size_t row) {
  Bytes content(shape_.row_size(row));
  std::span<std::byte> rest = content;
  for (std::size_t place = row * shape_.side(); !rest.empty(); ++place) {
    const std::size_t size = std::min(rest.size(), shape_.content_per_share());
    unpack_share(share(place), rest.first(size));
    rest = rest.subspan(size);
  }
  return content;
}

}  // namespace bbg
