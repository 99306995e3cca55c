find_program(LOWDOWN lowdown)
if(NOT LOWDOWN)
  message(FATAL_ERROR "The man pages need lowdown; install it, or configure with -DBBG_BUILD_MANUAL=OFF")
endif()

add_executable(write_manual write_manual.cpp)
target_precompile_headers(write_manual REUSE_FROM standard_headers)
target_link_libraries(write_manual PRIVATE bbg_commands)

# SOURCE_DATE_EPOCH fixes this.
string(TIMESTAMP date "%Y-%m-%d" UTC)

file(GLOB formats CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/reference/formats/*.md")
file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/man5")
foreach(format IN LISTS formats)
  cmake_path(GET format STEM name)
  set(page "${CMAKE_CURRENT_BINARY_DIR}/man5/bbg-format-${name}.5")
  add_custom_command(OUTPUT "${page}" DEPENDS "${format}" format_page.sh format_page.awk VERBATIM
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/format_page.sh" "${LOWDOWN}" "${format}" "${page}" ${PROJECT_VERSION} ${date})
  list(APPEND format_names bbg-format-${name})
  list(APPEND format_pages "${page}")
endforeach()

add_custom_command(OUTPUT man1/bbg.1 DEPENDS write_manual VERBATIM
  COMMAND "${CMAKE_COMMAND}" -E rm -rf man1
  COMMAND write_manual man1 ${date} ${format_names})
add_custom_target(manual ALL DEPENDS man1/bbg.1 ${format_pages})

install(DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/man1" TYPE MAN)
install(FILES ${format_pages} DESTINATION "${CMAKE_INSTALL_MANDIR}/man5")
