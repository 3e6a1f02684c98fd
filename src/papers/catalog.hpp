// The five papers. Each function recomputes one of them with the solvers that users get.
#pragma once

#include "papers/reproduction.hpp"

namespace perfora {

Reproduction reproduce_yoshida(const Progress& progress);
Reproduction reproduce_ge_yang(const Progress& progress);
Reproduction reproduce_nogi(const Progress& progress);
Reproduction reproduce_taniguchi(const Progress& progress);
Reproduction reproduce_ito(const Progress& progress);

struct Paper {
  std::string name;
  Reproduction (*reproduce)(const Progress& progress);
};

inline std::vector<Paper> paper_catalog() {
  return {{"yoshida", reproduce_yoshida},
          {"ge-yang", reproduce_ge_yang},
          {"nogi", reproduce_nogi},
          {"taniguchi", reproduce_taniguchi},
          {"ito", reproduce_ito}};
}

}  // namespace perfora
