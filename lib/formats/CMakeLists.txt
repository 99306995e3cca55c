bbg_layer(formats
  SOURCES answer_writer.cpp blank_nodes.cpp compression.cpp csv_writer.cpp fact_form.cpp
          fact_reader.cpp fact_writer.cpp graph_writer.cpp iri.cpp json_facts.cpp json_links.cpp json_reader.cpp
          json_record.cpp json_value.cpp json_writer.cpp link_columns.cpp link_reader.cpp rdf_facts.cpp
          rdf_names.cpp rdf_parser.cpp row_reader.cpp table_facts.cpp table_header.cpp table_links.cpp
          table_start.cpp text_input.cpp turtle_respelling.cpp
          archive_query.cpp succinct_archive.cpp succinct_writer.cpp value_table.cpp
  USES trible state proof
  LINKS external::serd external::zstd nlohmann_json::nlohmann_json)
