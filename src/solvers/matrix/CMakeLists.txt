set(BLA_VENDOR OpenBLAS)
find_package(BLAS REQUIRED)
find_package(ZLIB REQUIRED)
perfora_folder(matrix USES ranks OWNS BLAS::BLAS ZLIB::ZLIB)
