// A stored relation that reads only the parts of the trees that a join reaches.
#pragma once

#include "bbg/relations/row_source.h"

namespace bbg::ask {

class StateRelation final : public Relation {
 public:
  /// Called just before the whole relation is read. It may throw to forbid that.
  using WholeRead = std::function<void()>;

  /// When to read all rows at once, although single look-ups would still work.
  enum class ReadAhead { never, to_save_time, if_a_proof_hardly_grows };

  StateRelation(std::unique_ptr<RowSource> source, RowContext& context, std::size_t width,
                std::size_t key_columns, ReadAhead read_ahead, WholeRead before_whole_read);

  [[nodiscard]] AnyConstraint<Term> matching(std::vector<Argument> arguments, Budget& budget) override;
  [[nodiscard]] bool is_in_memory() const override { return is_whole_; }

  void read_whole();
  [[nodiscard]] RowSource& source() { return *source_; }

 private:
  class Match;

  /// The rows of `rows_` that one look-up gave.
  struct Stretch {
    std::size_t first = 0;
    std::size_t end = 0;
  };

  /// Reads the rows that may fit `pattern`. Returns nullopt if it read the whole relation instead.
  [[nodiscard]] std::optional<Stretch> look_up(const Pattern& pattern);
  [[nodiscard]] std::size_t estimate(const Pattern& pattern);
  [[nodiscard]] std::size_t count(std::span<const Namespace> places);
  [[nodiscard]] std::size_t size();
  [[nodiscard]] bool is_time_to_read_whole();

  std::unique_ptr<RowSource> source_;
  StateReader& state_;
  Budget& budget_;
  std::size_t key_columns_;
  ReadAhead read_ahead_;
  WholeRead before_whole_read_;

  RowList rows_;
  bool is_whole_ = false;
  std::map<Pattern, Stretch> looked_up_;
  std::map<Pattern, std::size_t> estimates_;
  std::optional<std::size_t> size_;
};

}  // namespace bbg::ask
