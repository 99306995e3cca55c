target_sources(bbg_sources PRIVATE
  btree.cpp compaction.cpp cross_walk.cpp disk.cpp entry_table.cpp flat_file.cpp key.cpp lattice.cpp
  page_cache.cpp page_file.cpp store.cpp transfer.cpp triple_index.cpp trit_path.cpp)
bbg_layer_links(sources external::sodium external::xxhash)
