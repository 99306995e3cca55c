# What Debian does not have built for WebAssembly, from the sources that scripts/build-wasm.sh unpacks.

set(sodium "${BBG_WASM_LIBRARIES}/libsodium/src/libsodium")
configure_file("${BBG_WASM_LIBRARIES}/libsodium/builds/msvc/version.h" sodium-include/sodium/version.h COPYONLY)
add_library(sodium STATIC
  "${sodium}/crypto_core/ed25519/core_ed25519.c"
  "${sodium}/crypto_core/ed25519/ref10/ed25519_ref10.c"
  "${sodium}/crypto_hash/sha512/cp/hash_sha512_cp.c"
  "${sodium}/crypto_sign/crypto_sign.c"
  "${sodium}/crypto_sign/ed25519/ref10/open.c"
  "${sodium}/crypto_sign/ed25519/ref10/sign.c"
  "${sodium}/crypto_verify/sodium/verify.c"
  "${sodium}/sodium/utils.c")
target_include_directories(sodium SYSTEM PUBLIC "${sodium}/include" "${sodium}/include/sodium" "${PROJECT_BINARY_DIR}/sodium-include")
target_compile_definitions(sodium PRIVATE CONFIGURED NATIVE_LITTLE_ENDIAN _WASI_EMULATED_SIGNAL)
target_compile_options(sodium PRIVATE -w)
add_library(external::sodium ALIAS sodium)

# Throwing and catching. The rest of the C++ runtime is Debian's libc++abi.
add_library(exceptions OBJECT exception_tag.c
  "${BBG_WASM_LIBRARIES}/libcxxabi/src/cxa_exception.cpp"
  "${BBG_WASM_LIBRARIES}/libcxxabi/src/cxa_personality.cpp"
  "${BBG_WASM_LIBRARIES}/libunwind/src/Unwind-wasm.c")
target_include_directories(exceptions PRIVATE "${BBG_WASM_LIBRARIES}/libcxxabi/include" "${BBG_WASM_LIBRARIES}/libunwind/include")
target_compile_definitions(exceptions PRIVATE
  __USING_WASM_EXCEPTIONS__ _LIBCPP_BUILDING_LIBRARY _LIBCXXABI_BUILDING_LIBRARY _LIBCXXABI_HAS_NO_THREADS
  _LIBCPP_INLINE_VISIBILITY= _LIBUNWIND_DISABLE_VISIBILITY_ANNOTATIONS NDEBUG)
# libunwind's settings know WebAssembly only by this name.
set_source_files_properties("${BBG_WASM_LIBRARIES}/libunwind/src/Unwind-wasm.c" PROPERTIES COMPILE_DEFINITIONS __EMSCRIPTEN__)
target_compile_options(exceptions PRIVATE -w)

# It has only headers. They get a folder of their own, which keeps the native headers beside them out of reach.
find_path(JSON_INCLUDE_DIR nlohmann/json.hpp PATHS /usr/include REQUIRED)
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/json-include")
file(CREATE_LINK "${JSON_INCLUDE_DIR}/nlohmann" "${PROJECT_BINARY_DIR}/json-include/nlohmann" SYMBOLIC)
add_library(nlohmann_json::nlohmann_json INTERFACE IMPORTED)
target_include_directories(nlohmann_json::nlohmann_json INTERFACE "${PROJECT_BINARY_DIR}/json-include")
