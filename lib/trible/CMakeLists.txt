bbg_layer(trible
  SOURCES blob.cpp
          entity_record.cpp
          fact.cpp
          float_text.cpp
          integer_text.cpp
          natural.cpp
          schema_id.cpp
          simple_archive.cpp
          value.cpp
          value_schema.cpp
  USES crypto
  LINKS external::sodium)
