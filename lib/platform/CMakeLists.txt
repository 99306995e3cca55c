# It comes under every layer, so it calls nothing of theirs but what their headers define.
#
# A program that compiles bare.cpp itself needs no symbol from this library, and so links none of it.
add_library(bbg_platform STATIC hosted.cpp)
set_target_properties(bbg_platform PROPERTIES EXPORT_NAME layer_platform)
target_precompile_headers(bbg_platform REUSE_FROM standard_headers)
target_include_directories(bbg_platform PRIVATE "${PROJECT_BINARY_DIR}/include/base" "${PROJECT_BINARY_DIR}/include/crypto")
bbg_layer_links(platform external::sodium Threads::Threads)
