find_package(CLI11 REQUIRED)
file(GLOB every_folder RELATIVE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/src/*)
list(REMOVE_ITEM every_folder cli)
perfora_folder(cli USES ${every_folder} OWNS CLI11::CLI11)

add_executable(perfora main.cpp)
target_link_libraries(perfora PRIVATE perfora_cli)
set_target_properties(perfora PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
