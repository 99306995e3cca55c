bbg_layer(formats
  SOURCES code_point.cpp compression.cpp json_links.cpp json_reader.cpp json_writer.cpp link_columns.cpp
          link_reader.cpp row_reader.cpp table_header.cpp table_links.cpp table_start.cpp text_input.cpp
  USES trible state
  LINKS external::zstd nlohmann_json::nlohmann_json)
