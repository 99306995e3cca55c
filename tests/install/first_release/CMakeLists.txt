# The examples of the first release, and a program that uses all that it declared, on the targets that it had.
cmake_minimum_required(VERSION 3.25)
project(first_release LANGUAGES CXX)

find_package(bbg 0.1 REQUIRED)

add_executable(verify "${EXAMPLES}/verify.cpp")
target_link_libraries(verify PRIVATE bbg::verify)

add_executable(workspace "${EXAMPLES}/workspace.cpp")
target_link_libraries(workspace PRIVATE bbg::repo)

add_executable(uses "${USES}")
target_link_libraries(uses PRIVATE
  bbg::base bbg::crypto bbg::merkle bbg::poly bbg::trible bbg::state bbg::ask bbg::relations bbg::verify
  bbg::pile bbg::index bbg::formats bbg::net bbg::names bbg::repo bbg::sources bbg::sync bbg::bbg)
