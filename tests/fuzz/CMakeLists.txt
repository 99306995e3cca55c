file(GLOB fuzz_sources CONFIGURE_DEPENDS *.cpp)
add_executable(fuzz ${fuzz_sources})
target_link_libraries(fuzz PRIVATE test_support)
target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
target_precompile_headers(fuzz REUSE_FROM test_support)

if(NOT BBG_SANITIZE MATCHES address)
  set_target_properties(fuzz PROPERTIES EXCLUDE_FROM_ALL ON)
  return()
endif()

# Arithmetic has no branches that would guide a fuzzer, and counting its steps would only slow everything.
set(guided ${BBG_LAYERS})
list(REMOVE_ITEM guided crypto poly)
foreach(layer IN LISTS guided)
  target_compile_options(bbg_${layer} PRIVATE -fsanitize-coverage=inline-8bit-counters,pc-table,trace-cmp)
endforeach()

foreach(target IN ITEMS archive batch bundle csv datalog json lattice patch pile proof selector signal)
  file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/corpus/${target}")
  add_test(NAME fuzz.${target} COMMAND fuzz --${target} corpus/${target} -seed=1 -runs=1000 -timeout=60)
endforeach()
