bbg_layer(trible
  SOURCES entity_record.cpp simple_archive.cpp value.cpp
  USES crypto)
