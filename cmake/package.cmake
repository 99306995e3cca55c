set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CPACK_PACKAGE_CONTACT "bbg <maintainers@users.noreply.bbg.example>")
set(CPACK_PACKAGE_DESCRIPTION "bbg keeps links and facts in signed commits, each with one 32-byte root.
Anyone who has that root can check that an answer is complete, offline and
with no copy of the data.

This package has the command, its manual and completions, the schemas, the C++
libraries, and the C library that checks proofs, with its test vectors.")
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS "${PROJECT_SOURCE_DIR}/cmake/compress_manual.cmake")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION vcs)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are loaded on first use, so dpkg-shlibdeps cannot see them.
string(REGEX MATCH "^[0-9]+\\.[0-9]+" httplib_abi "${httplib_VERSION}")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libcpp-httplib${httplib_abi}, libcurl4, libserd-0-0")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ca-certificates)
# Only programs that link the libraries need these.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libsodium-dev, libsqlite3-dev, libxxhash-dev, libzstd-dev")

# For libbbg-verify: this also runs ldconfig when the package is installed or removed.
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

include(CPack)
