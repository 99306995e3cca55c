find_package(GTest REQUIRED)
find_program(BBG_PYTHON python3 HINTS /usr/bin REQUIRED)
include(GoogleTest)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
# Optimising test bodies buys nothing and doubles their build time.
target_compile_options(test_support PUBLIC -O0)
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC BBG_DEFAULT_TEST_DATA="${PROJECT_SOURCE_DIR}/../shared/data")
target_link_libraries(test_support PUBLIC bbg::bbg GTest::gmock nlohmann_json::nlohmann_json)

file(GLOB unit_sources CONFIGURE_DEPENDS */*_test.cpp)
set(unit_filter "*")
if(BBG_SANITIZE STREQUAL "thread")
  # ThreadSanitizer has something to say only about tests that start threads, so no others are built.
  set(threaded Thread Tasks Race ListingWhile Writers AWatchWaits)
  list(JOIN threaded "|" pattern)
  foreach(file IN LISTS unit_sources)
    file(STRINGS "${file}" matches REGEX "^TEST.*(${pattern})")
    if(NOT matches)
      list(REMOVE_ITEM unit_sources "${file}")
    endif()
  endforeach()
  list(TRANSFORM threaded REPLACE ".+" "*\\0*")
  list(JOIN threaded ":" unit_filter)
endif()
add_executable(unit_tests ${unit_sources})
target_link_libraries(unit_tests PRIVATE test_support GTest::gtest_main)
target_precompile_headers(test_support PRIVATE <gmock/gmock.h> <filesystem> <random> <ranges>)
target_precompile_headers(unit_tests REUSE_FROM test_support)
set_target_properties(unit_tests PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(file IN LISTS unit_sources)
  cmake_path(GET file PARENT_PATH folder)
  cmake_path(GET folder FILENAME layer)
  set_source_files_properties("${file}" PROPERTIES UNITY_GROUP ${layer})
endforeach()
gtest_discover_tests(unit_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES TEST_FILTER "${unit_filter}")

if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  add_subdirectory(fuzz)
endif()

# Building it shows that the verifier links without the pile, the index or zstd.
add_executable(verify_example ../examples/verify.cpp)
target_link_libraries(verify_example PRIVATE bbg::verify)

add_executable(publish_example ../examples/publish.cpp)
target_link_libraries(publish_example PRIVATE bbg::bbg)

add_executable(forge_file cli/forge_file.cpp)
target_link_libraries(forge_file PRIVATE bbg_files)

add_library(ask_first MODULE cli/ask_first.cpp)

if(BBG_SANITIZE STREQUAL "thread")
  set_target_properties(verify_example publish_example forge_file ask_first PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

foreach(program IN ITEMS floor_bench hemera_bench long_history trible_set_bench whir_bench)
  add_executable(${program} EXCLUDE_FROM_ALL bench/${program}.cpp)
  target_link_libraries(${program} PRIVATE bbg_repo)
  target_include_directories(${program} PRIVATE .)
endforeach()

add_executable(lattice_bench EXCLUDE_FROM_ALL bench/lattice_bench.cpp)
target_link_libraries(lattice_bench PRIVATE bbg_sources external::sqlite3)

# add_cli_test(NAME MODULE [VARIABLE=VALUE...])
function(add_cli_test name module)
  add_test(NAME ${name} COMMAND "${BBG_PYTHON}" -B -m unittest --verbose ${module}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/cli")
  # A new build has no timings. With a cost these start first, and the short unit tests fill the end.
  file(SIZE "${CMAKE_CURRENT_SOURCE_DIR}/cli/${module}.py" cost)
  set_property(TEST ${name} PROPERTY COST ${cost})
  set_property(TEST ${name} PROPERTY ENVIRONMENT
    "BBG=$<TARGET_FILE:bbg>" "BBG_VERIFY_EXAMPLE=$<TARGET_FILE:verify_example>"
    "BBG_PUBLISH_EXAMPLE=$<TARGET_FILE:publish_example>"
    "BBG_FORGE_FILE=$<TARGET_FILE:forge_file>" "BBG_ASK_FIRST=$<TARGET_FILE:ask_first>"
    "BBG_SANITIZE=${BBG_SANITIZE}" "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}" ${ARGN})
endfunction()

# These run the binary thousands of times, on code that other tests take through the sanitizers too.
# The limits are tested under a memory cap, which a sanitizer's shadow memory would not fit.
set(release_only "archives|changing_histories|crashes|docs|history|limits|main_job|query_algorithms|query_cozo|reference|schemas|sync")
file(GLOB cli_tests CONFIGURE_DEPENDS cli/test_*.py)
if(BBG_SANITIZE STREQUAL "thread")
  list(FILTER cli_tests INCLUDE REGEX "test_(serve|epoch|edgesets)\\.py$")
endif()
foreach(file IN LISTS cli_tests)
  get_filename_component(module "${file}" NAME_WE)
  if(NOT (BBG_SANITIZE AND module MATCHES "^test_(${release_only})"))
    add_cli_test(cli.${module} ${module})
  endif()
endforeach()

# The state and proof tests again, under the other suite. Sanitizers would only see the same code run slower.
if(NOT BBG_SANITIZE)
  foreach(group IN ITEMS Checkpoint Claim EdgeProof Epoch FactsTest LyingPublisher MutatorSet ProofTest QueryProof RandomOperations SealedTest
                         Signal TinyWindow Transition TransitionProof TreeTest
                         Sumcheck Transcript)
    add_test(NAME hemera.${group} COMMAND unit_tests --gtest_filter=${group}.*)
    set_tests_properties(hemera.${group} PROPERTIES
      COST 1 ENVIRONMENT BBG_TEST_HASH=hemera FAIL_REGULAR_EXPRESSION "Running 0 tests")
  endforeach()
  add_test(NAME hemera.Whir COMMAND unit_tests --gtest_filter=WhirCheats.WithoutACheat*:WhirCheats.AWordFar*)
  set_tests_properties(hemera.Whir PROPERTIES ENVIRONMENT BBG_TEST_HASH=hemera PASS_REGULAR_EXPRESSION "PASSED  . 2 tests")
  foreach(module IN ITEMS test_reference test_reference_changes test_reference_facts)
    add_cli_test(hemera.${module} ${module} BBG_TEST_HASH=hemera)
  endforeach()
endif()

add_subdirectory(bindings)
