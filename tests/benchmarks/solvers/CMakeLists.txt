add_executable(bench_solvers main.cpp)
target_link_libraries(bench_solvers PRIVATE perfora_cli)
