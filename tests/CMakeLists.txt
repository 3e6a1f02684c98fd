find_package(doctest REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC perfora_matrix doctest::doctest nlohmann_json::nlohmann_json)
target_compile_definitions(test_support
  PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS DOCTEST_CONFIG_USE_STD_HEADERS
  PRIVATE PERFORA_SOURCE_DIR="${PROJECT_SOURCE_DIR}" PERFORA_PROGRAM="${PROJECT_BINARY_DIR}/perfora")

# tests/<group>/<leaf> becomes the program test_<leaf>, which links the same folder of src.
# Each of its *_test.cpp files is one CTest test.
foreach(folder_list ${folder_lists})
  cmake_path(GET folder_list PARENT_PATH folder)
  cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR}/src)
  cmake_path(GET folder FILENAME library)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  add_executable(test_${library} ${sources})
  target_link_libraries(test_${library} PRIVATE test_support perfora_${library})
  if(library STREQUAL study) # its tests are written as case files
    target_link_libraries(test_study PRIVATE perfora_json perfora_process)
  endif()
  list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
  foreach(source ${sources})
    cmake_path(GET source STEM stem)
    string(REGEX REPLACE "_test$" "" topic ${stem})
    add_test(NAME ${folder}/${topic} COMMAND test_${library} --source-file=*/${stem}.cpp)
    set_tests_properties(${folder}/${topic} PROPERTIES
      FAIL_REGULAR_EXPRESSION "test cases: +0 " TIMEOUT 900)
  endforeach()
endforeach()

# These need public data or another build. Without it they show as skipped, unless a check failed.
set_tests_properties(solvers/eigenvalues/public_pairs cli/petsc PROPERTIES
  SKIP_REGULAR_EXPRESSION "skipped: .*Status: SUCCESS")

# Each benchmarks/<name>/ is the program bench_<name>, built only on request.
file(GLOB benchmark_lists CONFIGURE_DEPENDS benchmarks/*/CMakeLists.txt)
foreach(benchmark_list ${benchmark_lists})
  cmake_path(GET benchmark_list PARENT_PATH benchmark)
  add_subdirectory(${benchmark} EXCLUDE_FROM_ALL)
endforeach()

add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install.sh ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR})
add_test(NAME manual COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/manual.py ${PROJECT_BINARY_DIR}/perfora)
add_subdirectory(fuzz EXCLUDE_FROM_ALL)
