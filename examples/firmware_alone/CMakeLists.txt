# cmake -B build && cmake --build build && build/move
cmake_minimum_required(VERSION 3.22)
project(move LANGUAGES C)

set(SERVOLOOM_SOURCE ${CMAKE_CURRENT_SOURCE_DIR}/../.. CACHE PATH "A checkout of servoloom")
add_subdirectory(${SERVOLOOM_SOURCE} servoloom)

add_executable(move move.c)
target_link_libraries(move PRIVATE servoloom::firmware)

# With -DSVL_MODELS=cs, which needs Python.
if(TARGET servoloom::cs)
  add_executable(tables tables.c)
  target_link_libraries(tables PRIVATE servoloom::cs)
endif()
