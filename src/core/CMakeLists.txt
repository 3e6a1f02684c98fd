perfora_folder(core)
target_compile_definitions(perfora_core PUBLIC PERFORA_VERSION="${PROJECT_VERSION}")
