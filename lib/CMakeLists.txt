foreach(layer IN LISTS BBG_LAYERS)
  if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${layer}/CMakeLists.txt")
    add_subdirectory(${layer})
  endif()
endforeach()

# All that checking a proof needs: no pile, no index, no network.
add_library(bbg::verify ALIAS bbg_proof)
set_target_properties(bbg_proof PROPERTIES EXPORT_NAME verify)

add_library(bbg_library INTERFACE)
target_link_libraries(bbg_library INTERFACE bbg_sources bbg_sync)
add_library(bbg::bbg ALIAS bbg_library)
set_target_properties(bbg_library PROPERTIES EXPORT_NAME bbg)
