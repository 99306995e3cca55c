bbg_layer(trible
  SOURCES blob.cpp
          blob_schema.cpp
          block_pool.cpp
          checked_pages.cpp
          elias_fano.cpp
          entity_record.cpp
          exclusive_id.cpp
          fact.cpp
          fact_change.cpp
          fact_decoder.cpp
          fact_encoder.cpp
          float_text.cpp
          integer_text.cpp
          label.cpp
          natural.cpp
          patch.cpp
          patch_algebra.cpp
          patch_builder.cpp
          patch_node.cpp
          schema_id.cpp
          simple_archive.cpp
          trible_set.cpp
          triple_ring.cpp
          value.cpp
          value_schema.cpp
  USES crypto)
