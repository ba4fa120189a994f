cmake_minimum_required(VERSION 3.20)
project(committee LANGUAGES CXX)

find_package(hexane REQUIRED)
add_executable(committee committee.cpp)
target_link_libraries(committee PRIVATE hexane::hexane)
