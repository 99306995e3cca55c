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
foreach(part IN LISTS BBG_LAYERS ITEMS platform component_verify component_bbg)
  set(export_set bbg-targets)
  if(part IN_LIST BBG_VERIFY_LAYERS OR part MATCHES "^(platform|component_verify)$")
    set(export_set bbg-verify-targets)
  endif()
  install(TARGETS bbg_${part} EXPORT ${export_set}
          ARCHIVE DESTINATION "${CMAKE_INSTALL_LIBDIR}/bbg" INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
endforeach()
install(EXPORT bbg-verify-targets NAMESPACE bbg:: DESTINATION "${package_dir}")
install(EXPORT bbg-targets NAMESPACE bbg:: DESTINATION "${package_dir}")

include(CMakePackageConfigHelpers)
write_basic_package_version_file(bbg-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/bbg-config.cmake "${PROJECT_BINARY_DIR}/bbg-config-version.cmake" DESTINATION "${package_dir}")

install(CODE "
  include(\"${PROJECT_SOURCE_DIR}/cmake/public_headers.cmake\")
  bbg_install_headers(\"${PROJECT_SOURCE_DIR}\" \"${PROJECT_BINARY_DIR}\" \"${CMAKE_INSTALL_INCLUDEDIR}\")")
