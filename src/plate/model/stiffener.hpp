// A rib, a flange or a folded edge, as a case states it.
#pragma once

#include "plate/model/material.hpp"
#include "plate/model/place.hpp"

namespace perfora {

struct Profile {
  enum class Shape { flat, tee, box } shape = Shape::flat;
  double height = 0;     // overall, along z
  double thickness = 0;  // of a flat bar, a tee's web or a box's walls
  double width = 0;      // of a tee's flange or of a box
  double flange_thickness = 0;
};

struct Stiffener {
  // It stands on that face, or has its centroid on the mid-plane.
  enum class Face { top, bottom, middle };

  std::string name;
  Place place;
  Profile profile;
  Face side = Face::bottom;
  Material material;

  // Whether its centroid, or its shear centre, is off the mid-plane.
  bool is_offset() const { return side != Face::middle || profile.shape == Profile::Shape::tee; }
};

}  // namespace perfora
