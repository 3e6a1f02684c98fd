perfora_folder(system USES model elements mesh matrix)
