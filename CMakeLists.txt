cmake_minimum_required(VERSION 3.22)
project(Perfora VERSION 0.1.0 LANGUAGES CXX)

option(PERFORA_TESTS "Build the tests and the benchmarks" ON)
option(PERFORA_WERROR "Treat compiler warnings as errors" OFF)
option(PERFORA_PETSC "Add the solver petsc, and run under mpirun" OFF)
option(PERFORA_NATIVE "Use every vector instruction of this machine" ON)
# Most of a file's time in the compiler and the linter goes to Eigen's and fmt's headers.
option(CMAKE_UNITY_BUILD "Compile each folder as one unit" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O2 -g1)
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
if(PERFORA_WERROR)
  add_compile_options(-Werror)
endif()
if(PERFORA_NATIVE)
  add_compile_options(-march=native)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 12.3)
  # These versions warn about their own AVX-512 header wherever Eigen uses it. That header makes an
  # undefined vector by initializing it with itself.
  add_compile_options(-Wno-init-self -Wno-maybe-uninitialized)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  # GCC may move a double through an MMX register, which leaves the x87 stack full. The next
  # long double, or norm by OpenBLAS, is then NaN.
  add_compile_options(-mno-mmx)
endif()

# Gmsh has its own copies of Eigen's templates, built for other alignments. Ours must not be exported,
# or they would take the place of those.
# But a sanitizer's own malloc must be.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  add_link_options(LINKER:--exclude-libs,ALL)
endif()

# The three libraries that any folder may use. Each other one is found by the folder that owns it.
find_package(Eigen3 REQUIRED NO_MODULE) # asking for 3.4 would rule out 5
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen 3.4 or later is needed, not ${Eigen3_VERSION}.")
endif()
find_package(fmt REQUIRED)
find_package(OpenMP REQUIRED)

# Makes the target `target` of a library that ships no CMake package file.
function(perfora_find_library target library header debian_package)
  find_library(${library}_LIBRARY ${library})
  find_path(${library}_INCLUDE_DIR ${header} PATH_SUFFIXES suitesparse)
  if(NOT ${library}_LIBRARY OR NOT ${library}_INCLUDE_DIR)
    message(FATAL_ERROR "${library} was not found. Install ${debian_package}, or run scripts/setup.")
  endif()
  add_library(${target} UNKNOWN IMPORTED)
  set_target_properties(${target} PROPERTIES
    IMPORTED_LOCATION ${${library}_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${${library}_INCLUDE_DIR})
endfunction()

# Makes the library perfora_<name> of SOURCES, or else of every source file under the folder.
# USES names the folders that it may include; OWNS, the outside libraries that only it includes.
function(perfora_folder name)
  cmake_parse_arguments(PARSE_ARGV 1 folder "" "" "USES;OWNS;SOURCES")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  file(GLOB inner_lists */CMakeLists.txt) # such a folder is a library of its own
  foreach(inner_list ${inner_lists})
    cmake_path(GET inner_list PARENT_PATH inner)
    file(GLOB_RECURSE inner_sources ${inner}/*.cpp)
    list(REMOVE_ITEM sources ${inner_sources})
  endforeach()
  if(folder_SOURCES)
    set(sources ${folder_SOURCES})
  endif()
  list(TRANSFORM folder_USES PREPEND perfora_)
  add_library(perfora_${name} STATIC ${sources})
  target_include_directories(perfora_${name} PUBLIC ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(perfora_${name}
    PUBLIC ${folder_USES} Eigen3::Eigen fmt::fmt OpenMP::OpenMP_CXX
    PRIVATE ${folder_OWNS})
endfunction()

file(GLOB folder_lists CONFIGURE_DEPENDS src/*/CMakeLists.txt src/*/*/CMakeLists.txt)
foreach(folder_list ${folder_lists})
  cmake_path(GET folder_list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()

# The command new finds share/perfora from bin, so the prefix may be moved.
install(TARGETS perfora DESTINATION bin)
install(DIRECTORY cases drawings meshes DESTINATION share/perfora)
install(FILES docs/case.schema.json DESTINATION share/perfora)
install(FILES README.md docs/copyright DESTINATION share/doc/perfora)
install(DIRECTORY docs DESTINATION share/doc/perfora)
set_target_properties(perfora PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

# A package must run on other processors than this one.
if(NOT PERFORA_NATIVE)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT Perfora)
  set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "finite-element analysis of perforated plates")
  set(CPACK_PACKAGE_DESCRIPTION "Meshes a plate from a short JSON case, and finds its stresses, natural
frequencies or buckling loads. This binary links Gmsh and CHOLMOD, and so
falls under the GNU GPL.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libopenblas0-pthread) # the serial one is not safe in threads
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS paraview)
  include(CPack)
endif()

if(PERFORA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
