bbg_layer(crypto
  SOURCES blake3.cpp blake3_portable.cpp hash_suite.cpp instruction_set.cpp signature.cpp
  USES base
  LINKS external::sodium)

# Only these files are compiled for wider vector units; the choice among them is made at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_sources(bbg_crypto PRIVATE blake3_avx2.cpp blake3_avx512.cpp)
  set_source_files_properties(blake3_avx2.cpp blake3_avx512.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  set_source_files_properties(blake3_avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2")
  set_source_files_properties(blake3_avx512.cpp PROPERTIES COMPILE_OPTIONS "-mavx512f;-mavx512bw")
endif()
