add_subdirectory(platform)
foreach(layer IN LISTS BBG_LAYERS)
  if(NOT layer STREQUAL "pile")
    add_subdirectory(${layer})
  endif()
endforeach()

# bbg_component(NAME layer...) gives programs the target bbg::NAME, with those layers.
function(bbg_component name)
  list(TRANSFORM ARGN PREPEND bbg_)
  list(REVERSE ARGN)
  add_library(bbg_component_${name} INTERFACE)
  target_link_libraries(bbg_component_${name} INTERFACE ${ARGN})
  set_target_properties(bbg_component_${name} PROPERTIES EXPORT_NAME ${name})
  add_library(bbg::${name} ALIAS bbg_component_${name})
endfunction()

bbg_component(verify ${BBG_VERIFY_LAYERS})
bbg_component(bbg ${BBG_LAYERS})
