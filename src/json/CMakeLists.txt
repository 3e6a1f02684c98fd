find_package(nlohmann_json 3.9 REQUIRED)
perfora_folder(json USES iterative OWNS nlohmann_json::nlohmann_json)
