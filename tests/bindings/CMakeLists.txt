# A program of its own, so that the shared library is tested as a C program gets it.
add_executable(c_interface_tests c_interface.cpp)
target_compile_options(c_interface_tests PRIVATE -O0)
target_compile_definitions(c_interface_tests PRIVATE
  BBG_VECTORS="${PROJECT_SOURCE_DIR}/vectors/v1" BBG_VERSION="${PROJECT_VERSION}")
target_link_libraries(c_interface_tests PRIVATE bbg_c GTest::gmock GTest::gtest_main nlohmann_json::nlohmann_json Threads::Threads)
gtest_discover_tests(c_interface_tests DISCOVERY_MODE PRE_TEST TEST_FILTER "${unit_filter}")

# These use what scripts/build-bindings.sh leaves in the build folder.
if(NOT BBG_SANITIZE)
  foreach(module IN ITEMS test_vectors test_library test_python)
    add_test(NAME bindings.${module} COMMAND "${BBG_PYTHON}" -B -m unittest --verbose ${module}
             WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
    set_property(TEST bindings.${module} PROPERTY ENVIRONMENT "BBG=$<TARGET_FILE:bbg>" "BBG_LIBRARY=$<TARGET_FILE:bbg_c>"
      "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli:${PROJECT_BINARY_DIR}/unpacked/python")
  endforeach()
  foreach(part IN ITEMS package page)
    add_test(NAME bindings.test_${part} COMMAND node out/test/${part}.test.js WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/bindings/js")
    set_property(TEST bindings.test_${part} PROPERTY ENVIRONMENT "BBG_BUILD=${PROJECT_BINARY_DIR}")
  endforeach()
endif()
