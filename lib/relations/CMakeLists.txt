bbg_layer(relations
  SOURCES axon_rows.cpp fact_query.cpp fact_rows.cpp leaf_relations.cpp leaf_rows.cpp name_dictionary.cpp
          query.cpp state_database.cpp state_relation.cpp
  USES ask state)
