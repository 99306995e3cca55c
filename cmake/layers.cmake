# A layer may use only those before it.
#
# The core is all that checking a proof takes. It has no files, threads, clock, environment or provers, and
# reaches the machine only through lib/base/platform.h.
set(BBG_CORE_LAYERS base crypto merkle poly trible state ask relations proof)
# With these it is the package's component `verify`, which needs no pile, SQLite or zstd.
set(BBG_VERIFY_LAYERS ${BBG_CORE_LAYERS} system prover shares signing tribleset)
set(BBG_LAYERS ${BBG_VERIFY_LAYERS}
    pile index text formats succinct net names repo files upkeep wallet sources sync front)

# bbg_layer(NAME [USES layer...] [LINKS library...] [EXCEPT regex])
#
# Builds every .cpp file under the current folder, but for those that match EXCEPT. Each layer gets an include
# directory that holds only bbg/NAME, so including a header of a layer that is not in USES does not compile.
function(bbg_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "EXCEPT" "USES;LINKS")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
  if(layer_EXCEPT)
    list(FILTER sources EXCLUDE REGEX "${layer_EXCEPT}")
  endif()
  bbg_choose_kernels(sources)
  add_library(bbg_${name} STATIC ${sources})
  set_target_properties(bbg_${name} PROPERTIES EXPORT_NAME layer_${name})
  target_compile_features(bbg_${name} INTERFACE cxx_std_20)
  target_precompile_headers(bbg_${name} REUSE_FROM standard_headers)

  set(include_dir "${PROJECT_BINARY_DIR}/include/${name}")
  file(MAKE_DIRECTORY "${include_dir}/bbg")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${include_dir}/bbg/${name}" SYMBOLIC)
  target_include_directories(bbg_${name} PUBLIC "$<BUILD_INTERFACE:${include_dir}>")

  list(FIND BBG_LAYERS ${name} rank)
  foreach(used IN LISTS layer_USES)
    list(FIND BBG_LAYERS ${used} used_rank)
    if(used_rank EQUAL -1 OR NOT used_rank LESS rank)
      message(FATAL_ERROR "Layer ${name} may not use ${used}; the order is: ${BBG_LAYERS}")
    endif()
    target_link_libraries(bbg_${name} PUBLIC bbg_${used})
  endforeach()
  bbg_layer_links(${name} ${layer_LINKS})
endfunction()

# Only files named *_avx2.cpp and *_avx512.cpp are compiled for those vector units, and the choice among them
# is made at run time. On other processors this takes them out of the list.
function(bbg_choose_kernels list_name)
  foreach(file IN LISTS ${list_name})
    if(NOT file MATCHES "_(avx2|avx512)\\.cpp$")
      continue()
    endif()
    set(flags -mavx2)
    if(CMAKE_MATCH_1 STREQUAL "avx512")
      set(flags -mavx512f -mavx512bw)
    endif()
    set_source_files_properties(${file} PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS "${flags}")
    if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
      list(REMOVE_ITEM ${list_name} ${file})
    endif()
  endforeach()
  set(${list_name} ${${list_name}} PARENT_SCOPE)
endfunction()

# bbg_layer_links(NAME library...)
#
# Once installed, a layer links what bbg-config.cmake finds, and has no more need of headers.
function(bbg_layer_links name)
  foreach(library IN LISTS ARGN)
    if(library MATCHES "::" AND NOT library STREQUAL "Threads::Threads")
      get_target_property(type ${library} TYPE)
      target_link_libraries(bbg_${name} PRIVATE "$<BUILD_INTERFACE:${library}>")
      if(NOT type STREQUAL "INTERFACE_LIBRARY")
        string(REPLACE "external::" "bbg::external_" installed ${library})
        target_link_libraries(bbg_${name} INTERFACE "$<INSTALL_INTERFACE:${installed}>")
      endif()
    else()
      target_link_libraries(bbg_${name} PRIVATE ${library})
    endif()
  endforeach()
endfunction()
