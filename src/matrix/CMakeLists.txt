set(BLA_VENDOR OpenBLAS)
find_package(BLAS REQUIRED)
perfora_folder(matrix USES core OWNS BLAS::BLAS)
