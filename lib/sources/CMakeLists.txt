bbg_layer(sources USES formats repo LINKS external::hnswlib external::sodium external::sqlite3 external::xxhash)

# hnswlib brings macros and global names.
set_source_files_properties(neighbour_graph.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Scores have the same bits on machines with and without a fused multiply-add.
target_compile_options(bbg_sources PRIVATE -ffp-contract=off)
