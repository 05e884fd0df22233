# Each tests/FOLDER/test_NAME.c is one cmocka program. Its target and its ctest name are both
# FOLDER.test_NAME, with dots for slashes: firmware.control.test_current_loop.

pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

svl_generate_models(tests/models test_model_sources test_model_names)
svl_find_sources(support_sources tests/support/*.c)
list(FILTER support_sources EXCLUDE REGEX "/test_[^/]*\\.c$")
list(FILTER test_model_sources EXCLUDE REGEX "/tests/models/.+/test_[^/]*\\.c$")
svl_add_library(svl_test_support ${support_sources} ${test_model_sources})
target_compile_definitions(svl_test_support PUBLIC SVL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(svl_test_support PUBLIC svl_host PkgConfig::cmocka)

# The fuzz targets are built by their own preset. This tells clang-tidy how to read them.
svl_find_sources(fuzz_sources tests/fuzz/*.c)
add_library(svl_fuzz_targets OBJECT EXCLUDE_FROM_ALL ${fuzz_sources})
target_link_libraries(svl_fuzz_targets PRIVATE svl_test_support)

add_custom_target(unit_tests)
svl_find_sources(test_sources RELATIVE ${PROJECT_SOURCE_DIR}/tests tests/test_*.c)
foreach(source IN LISTS test_sources)
  cmake_path(REMOVE_EXTENSION source OUTPUT_VARIABLE name)
  string(REPLACE "/" "." name ${name})
  add_executable(${name} tests/${source})
  target_link_libraries(${name} PRIVATE svl_test_support)
  add_dependencies(unit_tests ${name})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endforeach()
