// What each zone of a plate is made of. It serves the mesher and the analysis alike.
#pragma once

#include "plate/elements/element.hpp"
#include "plate/system/places.hpp"

namespace perfora {

struct ZoneSections {
  std::vector<Section> sections;
  std::vector<std::optional<double>> allowables;
};

// Where regions overlap, the later one counts.
ZoneSections sections_of_zones(const Parts& parts, const Model& model);

// Whether the two differ in stiffness, so that the stress jumps where they meet.
inline bool stiffness_differs(const Section& a, const Section& b) {
  return a.thickness != b.thickness || a.young != b.young || a.poisson != b.poisson;
}

}  // namespace perfora
