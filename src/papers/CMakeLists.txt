find_package(nlohmann_json 3.9 REQUIRED)
perfora_folder(papers USES report json OWNS nlohmann_json::nlohmann_json)

# The same two kernels, compiled without and with vector instructions.
set_source_files_properties(yoshida/yoshida_products_scalar.cpp PROPERTIES
  COMPILE_OPTIONS "-O2;-fno-tree-vectorize;-fno-tree-slp-vectorize")
set_source_files_properties(yoshida/yoshida_products_vectorised.cpp PROPERTIES
  COMPILE_OPTIONS "-O3;-ftree-vectorize;-ftree-slp-vectorize")
