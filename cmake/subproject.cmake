# What another CMake project gets from add_subdirectory() or FetchContent: the firmware alone, which
# needs only a C compiler, and the tables of the models that it asks for, which need Python.

set(SVL_MODELS "" CACHE STRING "The models to build, each as the target servoloom::NAME")

target_compile_features(svl_firmware PUBLIC c_std_11)
add_library(servoloom::firmware ALIAS svl_firmware)

if(SVL_MODELS)
  include(cmake/generated.cmake)
endif()

foreach(model IN LISTS SVL_MODELS)
  if(NOT EXISTS ${PROJECT_SOURCE_DIR}/models/${model}/model.csv)
    message(FATAL_ERROR "SVL_MODELS: \"${model}\" is not a model in ${PROJECT_SOURCE_DIR}/models")
  endif()
  svl_generate_descriptors(descriptors models/${model} models/${model})
  svl_find_base_model(base models/${model})
  list(TRANSFORM base REPLACE ".+" "models/\\0/*.c" OUTPUT_VARIABLE base_hooks)
  svl_find_sources(hooks models/${model}/*.c ${base_hooks})
  svl_add_portable_library(svl_model_${model} ${descriptors} ${hooks})
  target_link_libraries(svl_model_${model} PUBLIC svl_firmware)
  add_library(servoloom::${model} ALIAS svl_model_${model})
endforeach()
