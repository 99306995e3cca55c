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
  target_link_libraries(bbg_${name} PRIVATE ${layer_LINKS})
endfunction()
