install(TARGETS bbg)
install(FILES completions/bbg.bash DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" RENAME bbg)
install(FILES completions/bbg.fish DESTINATION "${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d")
# Debian's zsh searches the first folder under /usr, and the second under /usr/local.
install(CODE "
  set(folder site-functions)
  if(CMAKE_INSTALL_PREFIX MATCHES \"/usr$\" AND EXISTS /etc/debian_version)
    set(folder vendor-completions)
  endif()
  cmake_path(APPEND CMAKE_INSTALL_PREFIX \"${CMAKE_INSTALL_DATADIR}\" zsh \${folder} OUTPUT_VARIABLE folder)
  file(INSTALL \"${PROJECT_SOURCE_DIR}/completions/bbg.zsh\" DESTINATION \"\${folder}\" RENAME _bbg)")
install(DIRECTORY schemas DESTINATION "${CMAKE_INSTALL_DATADIR}/bbg")
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

# Two export sets, so that bbg::verify can be loaded without the libraries that the rest needs.
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/bbg")
set(export_set bbg-verify-targets)
foreach(layer IN LISTS BBG_LAYERS ITEMS library)
  install(TARGETS bbg_${layer} EXPORT ${export_set}
          ARCHIVE DESTINATION "${CMAKE_INSTALL_LIBDIR}/bbg" INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  if(layer STREQUAL "proof")
    set(export_set bbg-targets)
  endif()
endforeach()
install(EXPORT bbg-verify-targets NAMESPACE bbg:: DESTINATION "${package_dir}")
install(EXPORT bbg-targets NAMESPACE bbg:: DESTINATION "${package_dir}")

include(CMakePackageConfigHelpers)
write_basic_package_version_file(bbg-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/bbg-config.cmake "${PROJECT_BINARY_DIR}/bbg-config-version.cmake" DESTINATION "${package_dir}")

install(CODE "
  include(\"${PROJECT_SOURCE_DIR}/cmake/public_headers.cmake\")
  bbg_install_headers(\"${PROJECT_SOURCE_DIR}\" \"${CMAKE_INSTALL_INCLUDEDIR}\")")
