bbg_layer(names USES state net LINKS external::sqlite3)

set(tables_file "${PROJECT_SOURCE_DIR}/schemas/nameservice.sql")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${tables_file}")
file(READ "${tables_file}" tables)
file(CONFIGURE OUTPUT nameservice.sql.inc CONTENT "R\"sql(@tables@)sql\"\n" @ONLY)
target_include_directories(bbg_names PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
