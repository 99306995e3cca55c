bbg_layer(poly
  SOURCES commitment.cpp fraction_sum.cpp logup.cpp multilinear.cpp ntt.cpp oracle.cpp reed_solomon.cpp sumcheck.cpp
          transcript.cpp whir.cpp whir_parameters.cpp whir_prover.cpp whir_verifier.cpp
  USES crypto)

# Only these files are compiled for wider vector units; the choice among them is made at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_sources(bbg_poly PRIVATE ntt_avx2.cpp ntt_avx512.cpp)
  set_source_files_properties(ntt_avx2.cpp ntt_avx512.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  set_source_files_properties(ntt_avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2")
  set_source_files_properties(ntt_avx512.cpp PROPERTIES COMPILE_OPTIONS "-mavx512f")
endif()
