cmake_minimum_required(VERSION 3.20)
project(servoloom VERSION 0.1.0 LANGUAGES C)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo)
endif()

# Without fused multiply-adds, every target computes the same bits.
add_compile_options(-Wall -Wextra -Werror -ffp-contract=off -fno-math-errno)
include_directories(${PROJECT_SOURCE_DIR})
