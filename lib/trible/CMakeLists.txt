bbg_layer(trible
  SOURCES blob.cpp
          entity_record.cpp
          fact.cpp
          simple_archive.cpp
          value.cpp
  USES crypto)
