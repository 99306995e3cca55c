file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(bbg_commands OBJECT ${sources})
target_precompile_headers(bbg_commands REUSE_FROM standard_headers)
target_include_directories(bbg_commands PUBLIC . PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_compile_definitions(bbg_commands PUBLIC BBG_VERSION="${PROJECT_VERSION}")
target_link_libraries(bbg_commands PUBLIC bbg::bbg PRIVATE CLI11::CLI11)

foreach(shell IN ITEMS bash fish zsh)
  set(script_file "${PROJECT_SOURCE_DIR}/completions/bbg.${shell}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${script_file}")
  file(READ "${script_file}" script)
  file(CONFIGURE OUTPUT bbg.${shell}.inc CONTENT "R\"script(@script@)script\"\n" @ONLY)
endforeach()

add_executable(bbg main.cpp)
target_precompile_headers(bbg REUSE_FROM standard_headers)
target_link_libraries(bbg PRIVATE bbg_commands)
set_target_properties(bbg PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

# Loading the shared C++ runtime takes longer than most commands do.
if(NOT BBG_SANITIZE)
  target_link_options(bbg PRIVATE -static-libstdc++ -static-libgcc)
endif()
