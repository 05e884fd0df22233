# C sources that the Python tools write at build time. They need only the standard library.

find_program(SVL_PYTHON python3 HINTS /usr/bin REQUIRED)

# Writes `output` by running a module of tools/ from the root of the repository.
function(svl_generate output)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "RUN;DEPENDS")
  cmake_path(GET output PARENT_PATH folder)
  file(MAKE_DIRECTORY ${folder})
  # A deleted input has no newer time stamp, so the list of inputs is an input too.
  file(CONFIGURE OUTPUT ${output}.inputs CONTENT "${arg_DEPENDS}\n")
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${SVL_PYTHON} -B -m ${arg_RUN}
    DEPENDS ${arg_DEPENDS} ${output}.inputs
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    VERBATIM)
endfunction()

svl_find_sources(svl_table_generator tools/tables/*.py)

# Sets `result` to the name of the model that the one in `folder` is based on, if any.
function(svl_find_base_model result folder)
  file(STRINGS ${PROJECT_SOURCE_DIR}/${folder}/model.csv base REGEX "^based_on")
  string(REGEX MATCH "[a-z0-9_-]+$" base "${base}")
  set(${result} "${base}" PARENT_SCOPE)
endfunction()

# Sets `result` to the generated descriptors of the model in `folder`. They go to
# generated/`stem`.c, and further arguments go to the generator.
function(svl_generate_descriptors result folder stem)
  cmake_path(GET folder PARENT_PATH parent)
  svl_find_base_model(base ${folder})
  svl_find_sources(tables models/common/*.csv ${folder}/*.csv ${folder}/*.h ${parent}/${base}/*.csv)
  set(sources ${PROJECT_BINARY_DIR}/generated/${stem}.c)
  svl_generate(${sources}
    RUN tools.tables model ${ARGN} ${folder} ${sources}
    DEPENDS ${tables} ${svl_table_generator})
  if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/pdos.csv
     AND EXISTS ${PROJECT_SOURCE_DIR}/${folder}/can_pdos.csv)
    set(sibling ${PROJECT_BINARY_DIR}/generated/${stem}.canopen.c)
    svl_generate(${sibling}
      RUN tools.tables model ${ARGN} --bus canopen ${folder} ${sibling}
      DEPENDS ${tables} ${svl_table_generator})
    list(APPEND sources ${sibling})
  endif()
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# Each `parent`/NAME/ with a model.csv is a model. Sets `sources_result` to their generated
# descriptors and their own C files, and `names_result` to their names.
function(svl_generate_models parent sources_result names_result)
  file(GLOB descriptions CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${parent}/*/model.csv)
  set(sources "")
  set(names "")
  foreach(description IN LISTS descriptions)
    cmake_path(GET description PARENT_PATH folder)
    cmake_path(GET folder FILENAME name)
    svl_generate_descriptors(descriptors ${folder} ${folder})
    svl_find_sources(hooks ${folder}/*.c)
    list(APPEND sources ${descriptors} ${hooks})
    list(APPEND names ${name})
  endforeach()
  set(${sources_result} ${sources} PARENT_SCOPE)
  set(${names_result} ${names} PARENT_SCOPE)
endfunction()

# Sets `result` to the source that lists the named models.
function(svl_generate_catalogue result)
  if(NOT ARGN)
    return()
  endif()
  set(catalogue ${PROJECT_BINARY_DIR}/generated/catalogue.c)
  svl_generate(${catalogue}
    RUN tools.tables catalogue ${catalogue} ${ARGN}
    DEPENDS ${svl_table_generator})
  set(${result} ${catalogue} PARENT_SCOPE)
endfunction()

# Bundles the studio into `folder`, as studio.js and studio.css.
function(svl_bundle_studio folder)
  svl_find_sources(sources studio/src/*)
  file(CONFIGURE OUTPUT ${folder}/inputs CONTENT "${sources}\n")
  add_custom_command(
    OUTPUT ${folder}/studio.js ${folder}/studio.css
    COMMAND scripts/install.sh runtime
    COMMAND node_modules/.bin/esbuild studio=src/main.tsx --outdir=${folder}
      --bundle --minify --target=es2022 --log-level=warning
    DEPENDS ${sources} ${folder}/inputs studio/package-lock.json studio/tsconfig.json
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/studio
    VERBATIM)
endfunction()

# Sets `result` to the source that holds the files which the program carries within itself.
function(svl_generate_embedded_files result)
  file(GLOB rigs CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} rigs/*.yaml models/*/*.yaml
    models/*/groups.csv)
  svl_find_sources(pages RELATIVE ${PROJECT_SOURCE_DIR} host/*.html host/*.js host/*.css)
  if(NOT SVL_FUZZ)
    list(APPEND pages studio/index.html studio/icon.svg)
    set(bundle ${PROJECT_BINARY_DIR}/generated/studio)
    svl_bundle_studio(${bundle})
    set(bundled ${bundle}/studio.js ${bundle}/studio.css)
    set(built
      --built studio/studio.js ${bundle}/studio.js --built studio/studio.css ${bundle}/studio.css)
  endif()
  set(table ${PROJECT_BINARY_DIR}/generated/embedded_files.c)
  svl_generate(${table}
    RUN tools.embed ${table} ${rigs} ${pages} ${built}
    DEPENDS ${bundled} ${rigs} ${pages} tools/embed.py)
  set(${result} ${table} PARENT_SCOPE)
endfunction()
