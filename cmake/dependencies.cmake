find_package(Threads REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# Each shared library adds to the start-up of every command, so the static archive is preferred.
function(bbg_import name header)
  find_path(${name}_INCLUDE_DIR ${header} REQUIRED)
  find_library(${name}_LIBRARY NAMES lib${name}.a ${name} REQUIRED)
  add_library(external::${name} UNKNOWN IMPORTED)
  set_target_properties(external::${name} PROPERTIES
    IMPORTED_LOCATION "${${name}_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${${name}_INCLUDE_DIR}")
endfunction()

bbg_import(sodium sodium.h)
bbg_import(xxhash xxhash.h)
bbg_import(zstd zstd.h)

# serd has no static archive, so it is loaded when RDF is first read and only its header is needed here.
find_path(serd_INCLUDE_DIR serd/serd.h PATH_SUFFIXES serd-0 REQUIRED)
add_library(external::serd INTERFACE IMPORTED)
target_include_directories(external::serd INTERFACE "${serd_INCLUDE_DIR}")
target_link_libraries(external::serd INTERFACE ${CMAKE_DL_LIBS})
