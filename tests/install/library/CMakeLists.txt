cmake_minimum_required(VERSION 3.25)
project(library LANGUAGES CXX)

find_package(bbg 0.1 REQUIRED)

add_executable(publish "${EXAMPLES}/publish.cpp")
target_link_libraries(publish PRIVATE bbg::bbg)

# Links only if every object of every library can go into a shared one.
get_directory_property(layers IMPORTED_TARGETS)
list(FILTER layers INCLUDE REGEX "^bbg::layer_")
list(TRANSFORM layers REPLACE ".+" "$<TARGET_FILE:\\0>")
file(WRITE "${PROJECT_BINARY_DIR}/nothing.cpp" "")
add_library(everything SHARED "${PROJECT_BINARY_DIR}/nothing.cpp")
target_link_libraries(everything PRIVATE -Wl,--no-undefined,--whole-archive ${layers} -Wl,--no-whole-archive bbg::bbg)
