perfora_find_library(CHOLMOD::CHOLMOD cholmod cholmod.h libsuitesparse-dev)
perfora_folder(direct USES ordering petsc OWNS CHOLMOD::CHOLMOD)

# The program picks among these at run time, so a packaged build is as fast as a local one.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(multifrontal/kernels_avx512.cpp PROPERTIES COMPILE_OPTIONS "-mavx512f;-mfma")
  set_source_files_properties(multifrontal/kernels_avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
endif()
