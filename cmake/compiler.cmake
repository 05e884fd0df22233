# The language, the warnings and the optimisation that every target shares.

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra)
if(SVL_WERROR)
  add_compile_options(-Werror)
endif()

# The same inputs give the same bits only if the compiler fuses no multiply and add by itself.
# Without errno, sqrtf is one instruction.
add_compile_options(-ffp-contract=off -fno-math-errno)

if(SVL_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(-O1 -g -fno-omit-frame-pointer ${sanitizers})
  add_link_options(${sanitizers})
elseif(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O2 -g)
endif()

if(SVL_FUZZ)
  add_compile_options(-gline-tables-only -fsanitize=fuzzer-no-link
    -fsanitize-coverage-ignorelist=${PROJECT_SOURCE_DIR}/tests/fuzz/untraced.txt)
endif()

# The program and the shared library are linked from the same objects. No function of ours can be
# replaced from outside, so the compiler inlines as freely as for a program alone.
if(PROJECT_IS_TOP_LEVEL AND NOT SVL_SANITIZE AND NOT CMAKE_SYSTEM_NAME STREQUAL "Generic")
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  add_compile_options(-fno-semantic-interposition)
endif()

# A tick crosses many small modules, and only the linker can inline them into each other.
if(SVL_LTO AND NOT SVL_SANITIZE)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT CMAKE_INTERPROCEDURAL_OPTIMIZATION)
endif()
