add_executable(bench_hunt main.cpp ordinary_plate.cpp)
target_link_libraries(bench_hunt PRIVATE perfora_json perfora_process nlohmann_json::nlohmann_json)
target_include_directories(bench_hunt PRIVATE ${PROJECT_SOURCE_DIR}/tests)
