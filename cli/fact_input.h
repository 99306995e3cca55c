// Reads the files of facts that `add` and `rm --file` are given.
#pragma once

#include "bbg/repo/changes/graph_editor.h"

#include "context.h"

namespace bbg::cli {

inline constexpr Parameter graph_option{"--graph", Takes::value, "Only this graph; '' is the unnamed one",
                                        "NAME"};

/// `first`, and then the options that say how a file is read.
[[nodiscard]] std::vector<Parameter> with_fact_input_options(std::vector<Parameter> first);

struct FactInput {
  FactChange facts;
  std::vector<EmptyCell> empty_cells;  ///< Only under --update.
  std::vector<Handle> blobs;           ///< Only under --blob.
};

[[nodiscard]] FactInput read_fact_files(Context& context, const Arguments& arguments,
                                        std::span<const std::string> files);

/// The graph in --graph, if any. Throws `invalid_input` for a name that no graph can have.
[[nodiscard]] std::optional<std::string> chosen_graph(const Arguments& arguments);

}  // namespace bbg::cli
