bbg_layer(merkle
  SOURCES edits.cpp memory_mmr.cpp tree_diff.cpp tree_hasher.cpp tree_update.cpp witness.cpp witness_writer.cpp
  USES crypto)
