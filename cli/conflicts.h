// The options that settle conflicts of facts, and the list of those that are left.
#pragma once

#include "bbg/repo/workspace.h"
#include "bbg/text/json_value.h"
#include "bbg/text/text_input.h"

#include "context.h"

namespace bbg::cli {

/// `first`, and then the options that `ConflictChoices` reads.
[[nodiscard]] std::vector<Parameter> with_conflict_options(std::vector<Parameter> first);

class ConflictChoices {
 public:
  /// Throws `invalid_input` for options that exclude each other, or a bad file.
  ConflictChoices(Context& context, const Arguments& arguments);

  /// The result refers to this. `message` stands in for --message.
  [[nodiscard]] MergeOptions options(const std::string& message);

  /// Throws `invalid_input` if the file settles a conflict that did not arise, since it may then be stale.
  void expect_all_used() const;

 private:
  /// The graph, entity, attribute and language.
  using Place = std::array<std::string, 4>;
  struct Item {
    Json listed;
    bool was_used = false;
  };

  void read_file(const TextInput& input);
  [[nodiscard]] std::optional<Settlement> settle(const FactConflict& conflict);

  const Arguments& arguments_;
  std::optional<Take> take_all_;
  std::map<Place, Item> items_;
};

/// Lists the conflicts of facts and of signals. `outcome` says what was not done.
[[nodiscard]] Exit report_conflicts(Context& context, std::string_view outcome,
                                    std::span<const FactConflict> facts, std::span<const Rejection> signals);

void write_rejections(JsonWriter& json, std::string_view key, std::span<const Rejection> rejections);

}  // namespace bbg::cli
