bbg_layer(names
  SOURCES address.cpp content_id.cpp document_backend.cpp dynamo_backend.cpp json_ld.cpp lease.cpp
          name_service.cpp record.cpp replicate.cpp sqlite.cpp sqlite_backend.cpp stored_names.cpp
          subscriptions.cpp
  USES net
  LINKS external::sqlite3)

set(tables_file "${PROJECT_SOURCE_DIR}/schemas/nameservice.sql")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${tables_file}")
file(READ "${tables_file}" tables)
file(CONFIGURE OUTPUT nameservice.sql.inc CONTENT "R\"sql(@tables@)sql\"\n" @ONLY)
target_include_directories(bbg_names PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
