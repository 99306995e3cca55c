bbg_layer(formats
  SOURCES code_point.cpp compression.cpp csv_writer.cpp fact_form.cpp fact_writer.cpp graph_writer.cpp iri.cpp
          json_links.cpp json_reader.cpp json_writer.cpp link_columns.cpp link_reader.cpp rdf_names.cpp
          row_reader.cpp table_header.cpp table_links.cpp table_start.cpp text_input.cpp
  USES trible state
  LINKS external::zstd nlohmann_json::nlohmann_json)
