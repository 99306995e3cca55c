bbg_layer(state
  SOURCES batch.cpp checkpoint.cpp fact_update.cpp genesis.cpp leaves.cpp ledger.cpp link_delta.cpp long_strings.cpp link_update.cpp
          mutator_set.cpp particle.cpp signal.cpp signal_builder.cpp signed_head.cpp state.cpp
          time_unit.cpp transition.cpp
  USES merkle trible
  LINKS external::xxhash)
