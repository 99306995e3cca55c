bbg_layer(relations
  SOURCES asset_rows.cpp axon_rows.cpp fact_rows.cpp leaf_rows.cpp name_dictionary.cpp query.cpp state_database.cpp
          state_relation.cpp fact_query.cpp
  USES ask state)
