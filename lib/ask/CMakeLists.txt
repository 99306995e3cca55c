bbg_layer(ask
  SOURCES aggregation.cpp algorithm.cpp algorithm_input.cpp arrange.cpp budget.cpp check.cpp clause.cpp
          clause_join.cpp clause_run.cpp datum.cpp datum_json.cpp derived.cpp dictionary.cpp dijkstra.cpp
          evaluate.cpp evaluation.cpp expression.cpp lexer.cpp louvain.cpp number_functions.cpp
          numbered_graph.cpp page_rank.cpp path_pattern.cpp path_relation.cpp phrase.cpp plan.cpp program.cpp
          query_error.cpp row_index.cpp row_list.cpp search_relation.cpp sequence_functions.cpp since.cpp
          stored_atom.cpp strata.cpp term_table.cpp trible_constraint.cpp value_order.cpp weighted_graph.cpp
  USES trible
  LINKS nlohmann_json::nlohmann_json)

# A verifier has to reach the same bits, on machines with and without a fused multiply-add.
target_compile_options(bbg_ask PRIVATE -ffp-contract=off)
