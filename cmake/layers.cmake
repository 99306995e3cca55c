# A layer may use only those before it. The pile comes after everything that the verifier needs, and is
# declared with no uses of its own.
set(BBG_LAYERS base crypto merkle poly trible state ask relations proof pile index formats net names repo sources sync)

# bbg_layer(NAME SOURCES file... [USES layer...] [LINKS library...])
#
# Each layer gets an include directory that holds only bbg/NAME, so including a header of a layer that
# is not in USES does not compile.
function(bbg_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "SOURCES;USES;LINKS")
  add_library(bbg_${name} STATIC ${layer_SOURCES})
  set_target_properties(bbg_${name} PROPERTIES EXPORT_NAME ${name})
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
