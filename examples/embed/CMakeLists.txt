# cmake -B build && cmake --build build && build/jam
cmake_minimum_required(VERSION 3.22)
project(jam LANGUAGES C)

find_package(servoloom 0.1 REQUIRED)
add_executable(jam jam.c)
target_link_libraries(jam PRIVATE servoloom::servoloom)
