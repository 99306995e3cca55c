bbg_layer(ask
  SOURCES aggregation.cpp clause.cpp clause_run.cpp database.cpp datum.cpp evaluate.cpp expression.cpp lexer.cpp
          number_functions.cpp path_pattern.cpp path_relation.cpp phrase.cpp program.cpp query_error.cpp
          sequence_functions.cpp strata.cpp term_table.cpp trible_constraint.cpp
  USES trible)
