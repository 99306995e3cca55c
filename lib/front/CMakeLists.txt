bbg_layer(front USES repo)

# Programs include it as "bbg/bbg.h", here as when it is installed, even if they link only bbg::verify.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include/components/bbg")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/bbg.h" "${PROJECT_BINARY_DIR}/include/components/bbg/bbg.h" SYMBOLIC)
