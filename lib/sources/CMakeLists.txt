bbg_layer(sources
  SOURCES checked_database.cpp config.cpp feed.cpp lattice_index.cpp neighbour_graph.cpp searches.cpp source.cpp
          source_files.cpp source_index.cpp sources.cpp text_index.cpp vector_index.cpp word_splitter.cpp
  USES relations index names repo
  LINKS external::hnswlib external::sqlite3)
add_subdirectory(lattice)

# hnswlib brings macros and global names.
set_source_files_properties(neighbour_graph.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Scores have the same bits on machines with and without a fused multiply-add.
target_compile_options(bbg_sources PRIVATE -ffp-contract=off)
