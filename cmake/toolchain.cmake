set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

# The presets compile this many files of a target at once, which halves a full build. So names in anonymous
# namespaces must differ within a target. The lint takes each file alone, and finds missing includes.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 12)
if(BBG_SANITIZE)
  # These builds are seldom incremental, and larger units instantiate each template fewer times.
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 36)
endif()

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # ccache needs both of these to work with a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros "${CCACHE}")
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    add_compile_options(-fpch-preprocess)
    # Checkouts in other folders then share the cache. Clang's precompiled headers hold absolute paths.
    list(INSERT CMAKE_CXX_COMPILER_LAUNCHER 1 "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}")
  endif()
endif()

# `cmake --compile-no-warning-as-error` lifts this for a compiler with newer warnings.
set(CMAKE_COMPILE_WARNING_AS_ERROR ON)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wnon-virtual-dtor -Woverloaded-virtual
                    -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_compile_options(-Wsign-conversion)
  # GCC 12 reports overlapping copies in plain std::string concatenation (GCC bug 105329).
  add_compile_options(-Wno-restrict)
  # It takes each file of a unity build for a header.
  add_compile_options(-Wno-subobject-linkage)
else()
  # Clang reports that std::stable_sort of libstdc++ 12 calls a deprecated function.
  add_compile_options(-Wno-deprecated-declarations)
endif()

# The static libraries can then go into shared ones, and those can drop the functions that they never call.
# CMake's own switch for this would give programs other flags than their precompiled headers have.
if(NOT CMAKE_SYSTEM_PROCESSOR STREQUAL "wasm32")
  add_compile_options(-fPIC -fno-semantic-interposition -ffunction-sections -fdata-sections)
endif()

if(BBG_SANITIZE)
  add_compile_options(-fsanitize=${BBG_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  # Instrumentation makes GCC see uninitialised optionals that are not there; the release build checks.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  add_compile_definitions(_GLIBCXX_ASSERTIONS BBG_SANITIZE)
  add_link_options(-fsanitize=${BBG_SANITIZE})
  # Relocating the instrumentation's data would take a third of each command that a test runs.
  string(APPEND CMAKE_EXE_LINKER_FLAGS " -no-pie")
endif()

# Parsing the standard library is close to half of the build, and of the lint.
file(CONFIGURE OUTPUT standard_headers.cpp CONTENT "")
add_library(standard_headers OBJECT "${PROJECT_BINARY_DIR}/standard_headers.cpp")
target_precompile_headers(standard_headers PRIVATE
  <algorithm> <array> <chrono> <deque> <filesystem> <functional> <map> <memory> <mutex> <numeric> <optional>
  <ranges> <set> <span> <string> <unordered_map> <unordered_set> <variant> <vector>)
