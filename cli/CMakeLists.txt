file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp)
add_executable(bbg main.cpp answer_printer.cpp change_printer.cpp commit_printer.cpp
                command.cpp console.cpp context.cpp explanation_printer.cpp lanes.cpp link_input.cpp parser.cpp
                publish.cpp submission.cpp output_file.cpp trust.cpp ${commands})
target_precompile_headers(bbg REUSE_FROM standard_headers)
target_include_directories(bbg PRIVATE .)
target_compile_definitions(bbg PRIVATE BBG_VERSION="${PROJECT_VERSION}")
target_link_libraries(bbg PRIVATE bbg_sources bbg_sync CLI11::CLI11)
set_target_properties(bbg PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

# Loading the shared C++ runtime takes longer than most commands do.
if(NOT BBG_SANITIZE)
  target_link_options(bbg PRIVATE -static-libstdc++ -static-libgcc)
endif()
