cmake_minimum_required(VERSION 3.25)
project(library LANGUAGES CXX)

find_package(bbg 0.1 REQUIRED)

# Compiles only if no installed header needs one that is not installed.
get_target_property(include_dir bbg::verify INTERFACE_INCLUDE_DIRECTORIES)
file(GLOB_RECURSE includes RELATIVE "${include_dir}" "${include_dir}/bbg/*.h")
list(TRANSFORM includes REPLACE ".+" "#include <\\0>\n")
file(WRITE "${PROJECT_BINARY_DIR}/main.cpp" ${includes} "#include \"${EXAMPLES}/workspace.cpp\"\n")

add_executable(library "${PROJECT_BINARY_DIR}/main.cpp")
target_link_libraries(library PRIVATE bbg::bbg)
