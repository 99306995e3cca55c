bbg_layer(state
  SOURCES actor.cpp admission.cpp batch.cpp checkpoint.cpp coordinates.cpp edge.cpp edge_set_update.cpp
          edge_store.cpp epoch.cpp fact_finder.cpp fact_update.cpp genesis.cpp
          leaves.cpp ledger.cpp link_commitments.cpp link_delta.cpp link_update.cpp long_strings.cpp mutator_set.cpp
          noun.cpp noun_text.cpp
          operation.cpp overlay.cpp page_rank.cpp particle.cpp pending.cpp record.cpp rules.cpp sealed.cpp
          sealer.cpp signal.cpp signal_builder.cpp signed_head.cpp state.cpp time_unit.cpp transition.cpp
          withdrawal.cpp
  USES merkle poly trible
  LINKS external::xxhash)
