# The C interface and the core as one WebAssembly module with no imports. scripts/build-wasm.sh builds it.
cmake_minimum_required(VERSION 3.25)
cmake_path(SET top NORMALIZE "${CMAKE_CURRENT_SOURCE_DIR}/../..")
file(STRINGS "${top}/CMakeLists.txt" version REGEX "^project")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(bbg_wasm VERSION ${version} LANGUAGES C CXX)

include("${top}/cmake/toolchain.cmake")
include("${top}/cmake/layers.cmake")
include(libraries.cmake)

# Optimising for size makes the module a fifth smaller.
set(CMAKE_CXX_FLAGS_RELEASE "-Os -DNDEBUG")
# Each layer is one unit, which builds fastest and leaves the least repeated code.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

add_library(bbg_platform INTERFACE)
foreach(layer IN LISTS BBG_CORE_LAYERS)
  add_subdirectory("${top}/lib/${layer}" ${layer})
endforeach()

# Hashing and reading witnesses take most of the time, and little of the size.
foreach(layer IN ITEMS crypto merkle)
  target_compile_options(bbg_${layer} PRIVATE -O2)
  set_target_properties(bbg_${layer} PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
endforeach()

# Without -fno-builtin the compiler would turn its loops back into the slow instructions.
set_source_files_properties(copy.c PROPERTIES COMPILE_OPTIONS "-mbulk-memory;-mbulk-memory-opt;-fno-builtin")

add_executable(verify copy.c runtime.cpp "${top}/bindings/c/verify.cpp" "${top}/lib/platform/bare.cpp")
set_target_properties(verify PROPERTIES SUFFIX .wasm)
target_compile_definitions(verify PRIVATE BBG_VERSION="${PROJECT_VERSION}")
# The default printf and strtod can complain on standard error, which would take an import.
target_link_libraries(verify PRIVATE exceptions bbg_proof c-printscan-long-double)
# With the stack first in memory, an overflow traps and does not overwrite data.
target_link_options(verify PRIVATE -mexec-model=reactor --no-wasm-opt -Wno-unused-command-line-argument
  LINKER:--export=bbg_verify,--export=malloc,--export=free,--stack-first,-z,stack-size=1048576,--strip-all,--compress-relocations)
