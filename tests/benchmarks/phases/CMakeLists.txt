add_executable(bench_phases phases.cpp)
target_link_libraries(bench_phases PRIVATE test_support)
