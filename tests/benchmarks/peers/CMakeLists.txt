find_path(SPECTRA_INCLUDE_DIR Spectra/SymGEigsShiftSolver.h)
find_path(MUMPS_INCLUDE_DIR dmumps_c.h)
find_library(MUMPS_LIBRARY dmumps_seq)
if(SPECTRA_INCLUDE_DIR AND MUMPS_INCLUDE_DIR AND MUMPS_LIBRARY)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(bench_peers ${sources} ../modes/spectra_peer.cpp)
  target_include_directories(bench_peers PRIVATE ..)
  target_include_directories(bench_peers SYSTEM PRIVATE
    ${SPECTRA_INCLUDE_DIR} ${MUMPS_INCLUDE_DIR} ${cholmod_INCLUDE_DIR})
  target_link_libraries(bench_peers PRIVATE
    perfora_json perfora_process nlohmann_json::nlohmann_json ${cholmod_LIBRARY} ${MUMPS_LIBRARY} ${CMAKE_DL_LIBS})
  add_dependencies(bench_peers perfora)
endif()
