bbg_layer(crypto
  SOURCES blake3.cpp blake3_portable.cpp goldilocks.cpp hash_suite.cpp hemera.cpp hemera_portable.cpp
          instruction_set.cpp note.cpp signature.cpp table_hash.cpp
  USES base
  LINKS external::sodium)

# Only these files are compiled for wider vector units; the choice among them is made at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(avx2_sources blake3_avx2.cpp hemera_avx2.cpp)
  set(avx512_sources blake3_avx512.cpp hemera_avx512.cpp)
  target_sources(bbg_crypto PRIVATE ${avx2_sources} ${avx512_sources})
  set_source_files_properties(${avx2_sources} ${avx512_sources} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  set_source_files_properties(${avx2_sources} PROPERTIES COMPILE_OPTIONS "-mavx2")
  set_source_files_properties(${avx512_sources} PROPERTIES COMPILE_OPTIONS "-mavx512f;-mavx512bw")
endif()
