# Debian's Clang, libc++ and wasi-libc. The module uses nothing of WASI but the heap.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_C_COMPILER clang-22)
set(CMAKE_CXX_COMPILER clang++-22)
set(CMAKE_C_COMPILER_TARGET wasm32-wasi)
set(CMAKE_CXX_COMPILER_TARGET wasm32-wasi)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

# Node 20 knows only the first encoding of exceptions, which browsers keep too.
set(CMAKE_C_FLAGS_INIT "-Wno-deprecated -msimd128 -fwasm-exceptions -mllvm -wasm-use-legacy-eh=true")
# Copies are calls, which copy.c answers faster than the instructions for bulk memory would.
string(APPEND CMAKE_C_FLAGS_INIT " -mno-bulk-memory -mno-bulk-memory-opt")
set(CMAKE_CXX_FLAGS_INIT "${CMAKE_C_FLAGS_INIT}")
