#pragma once

#include "plate/model/model.hpp"
#include "plate/model/units.hpp"

namespace perfora {

// Typical values at room temperature, in SI units. A real grade may differ by several percent.
struct MaterialPreset {
  std::string name;
  double young = 0;
  double poisson = 0;
  double density = 0;
  double expansion = 0;

  Material in(const UnitSystem& system) const;
  std::string summary() const;
};

const std::vector<MaterialPreset>& material_presets();

}  // namespace perfora
