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
bbg_import(sqlite3 sqlite3.h)
bbg_import(xxhash xxhash.h)
bbg_import(zstd zstd.h)

# These cannot be linked statically, so they are loaded on first use and only their headers are needed here.
function(bbg_import_header name header)
  find_path(${name}_INCLUDE_DIR ${header} ${ARGN} REQUIRED)
  add_library(external::${name} INTERFACE IMPORTED)
  target_include_directories(external::${name} INTERFACE "${${name}_INCLUDE_DIR}")
endfunction()

bbg_import_header(curl curl/curl.h)
bbg_import_header(serd serd/serd.h PATH_SUFFIXES serd-0)

# This one has only headers.
bbg_import_header(hnswlib hnswlib/hnswlib.h)

find_package(PkgConfig REQUIRED)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
