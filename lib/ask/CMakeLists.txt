bbg_layer(ask
  SOURCES datum.cpp expression.cpp lexer.cpp number_functions.cpp path_pattern.cpp phrase.cpp program.cpp
          query_error.cpp sequence_functions.cpp strata.cpp trible_constraint.cpp
  USES trible)
