bbg_layer(net USES crypto text LINKS external::curl external::sodium Threads::Threads EXCEPT "^module/")

# http_server.cpp carries this module's bytes; see http_server.h.
add_library(bbg_http_module MODULE module/connection.cpp module/server.cpp)
target_link_libraries(bbg_http_module PRIVATE PkgConfig::httplib Threads::Threads)
set_target_properties(bbg_http_module PROPERTIES CXX_VISIBILITY_PRESET hidden PREFIX "")
set(module_file "${CMAKE_CURRENT_BINARY_DIR}/bbg_http_module${CMAKE_SHARED_MODULE_SUFFIX}")
set_source_files_properties(http_server.cpp PROPERTIES
  OBJECT_DEPENDS "${module_file}" COMPILE_DEFINITIONS BBG_HTTP_MODULE="${module_file}")
