bbg_layer(proof
  SOURCES asset_claims.cpp claim.cpp edge_claims.cpp edge_membership.cpp fact_claims.cpp fraud_proof.cpp
          graph_claims.cpp history_claims.cpp listed_file.cpp parameter.cpp proof_file.cpp prove.cpp query_claim.cpp
          question.cpp recorder.cpp share_commitment.cpp share_layout.cpp share_sampling.cpp share_square.cpp step.cpp
          transition_proof.cpp verify.cpp witnessed_state.cpp
  USES poly relations)
