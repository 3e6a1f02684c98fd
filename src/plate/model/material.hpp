#pragma once

#include <optional>

namespace perfora {

struct Material {
  double young = 1;
  double poisson = 0;
  std::optional<double> density;
  std::optional<double> expansion;
  std::optional<double> allowable;
};

}  // namespace perfora
