bbg_layer(index
  SOURCES indexed_state.cpp indexed_tree.cpp pile_catalog.cpp run.cpp run_cursor.cpp run_folder.cpp run_writer.cpp
          state_index.cpp table.cpp
  USES state pile
  LINKS external::xxhash)
