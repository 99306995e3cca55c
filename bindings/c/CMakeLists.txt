add_library(bbg_c SHARED sodium_cutoff.cpp verify.cpp "${PROJECT_SOURCE_DIR}/lib/platform/bare.cpp")
set_target_properties(bbg_c PROPERTIES OUTPUT_NAME bbg-verify SOVERSION 1 LINK_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
target_compile_definitions(bbg_c PRIVATE BBG_VERSION="${PROJECT_VERSION}")
target_link_libraries(bbg_c PRIVATE bbg_proof)
target_link_options(bbg_c PRIVATE LINKER:--gc-sections,--wrap=randombytes_buf,--wrap=sodium_misuse
  "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")

# Programs in this build include the header by its installed name.
file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/include/bbg")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/verify.h" "${CMAKE_CURRENT_BINARY_DIR}/include/bbg/verify.h" SYMBOLIC)
target_include_directories(bbg_c INTERFACE "${CMAKE_CURRENT_BINARY_DIR}/include")

file(RELATIVE_PATH include_from_lib "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(bbg-verify.pc.in bbg-verify.pc @ONLY)

install(TARGETS bbg_c)
install(FILES verify.h DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/bbg")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/bbg-verify.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(DIRECTORY "${PROJECT_SOURCE_DIR}/vectors" DESTINATION "${CMAKE_INSTALL_DATADIR}/bbg")
