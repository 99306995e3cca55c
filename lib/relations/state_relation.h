// A stored relation that reads only the parts of the trees that a join reaches. Internal.
#pragma once

#include "bbg/relations/row_source.h"

namespace bbg::ask {

class StateRelation final : public Relation {
 public:
  /// Is told just before the whole relation is read, and may refuse that by throwing.
  using WholeRead = std::function<void()>;

  /// When it reads all rows, although it could go on looking them up.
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

  /// Nothing once the whole relation is in memory.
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
