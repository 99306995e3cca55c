cmake_minimum_required(VERSION 3.25)
project(verifier LANGUAGES CXX)

find_package(bbg 0.1 REQUIRED COMPONENTS verify)
add_executable(verifier "${EXAMPLES}/verify.cpp")
target_link_libraries(verifier PRIVATE bbg::verify)
