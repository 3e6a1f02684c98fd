// The stiffeners on a mesh: a beam on each of their edges, and on each bridge over a hole.
#pragma once

#include "plate/elements/beam.hpp"
#include "plate/system/kinematics.hpp"
#include "plate/system/places.hpp"

namespace perfora {

struct Beam {
  Index stiffener = 0;
  Index from = 0;  // nodes
  Index to = 0;
  Index edge = -1;             // none for a bridge
  std::array<Index, 2> cells;  // beside it; twice the same where there is one, or on a bridge
  double share = 1;            // of its section that is modelled: half on a symmetry plane
  BeamElement element;
};

// In the order of its element's unknowns.
inline std::array<Slot, 4> slots_of(const Beam& beam) {
  return {{{beam.from, membrane}, {beam.from, bending}, {beam.to, membrane}, {beam.to, bending}}};
}

// A node at which a stiffener runs on from one beam into another, or into its own mirror image.
struct BeamJoint {
  Index node = 0;
  Index first = 0;
  Index second = -1;  // none for the image
};

// A symmetry plane that a node of a bridge lies on. No edge tells of it, since it is over a hole.
struct BridgeSymmetry {
  Index node = 0;
  Index support = 0;
  Point along;
};

struct Beams {
  std::vector<Beam> all;
  std::vector<BeamJoint> joints;
  std::vector<BridgeSymmetry> on_symmetry_planes;
};

// `sections` has one for each zone. Throws InputError where a stiffener is on nothing.
Beams beams_of(const Mesh& mesh, const Model& model, const Places& places,
               const CellsAtNodes& cells_at, const std::vector<Section>& sections);

}  // namespace perfora
