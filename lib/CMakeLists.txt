foreach(layer IN LISTS BBG_LAYERS)
  if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${layer}/CMakeLists.txt")
    add_subdirectory(${layer})
  endif()
endforeach()

# All that checking a proof needs: no pile, no index, no network.
add_library(bbg::verify ALIAS bbg_proof)
