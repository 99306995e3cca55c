bbg_layer(proof
  SOURCES claim.cpp fact_claims.cpp graph_claims.cpp history_claims.cpp proof_file.cpp prove.cpp question.cpp verify.cpp
  USES state)
