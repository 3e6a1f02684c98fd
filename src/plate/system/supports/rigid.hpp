// Rigid motions, and which of them the supports leave free. This is geometry alone, so it does not
// depend on the units, the solver or the size of a pivot.
#pragma once

#include "plate/system/supports/supports.hpp"

namespace perfora {

// A rigid motion has three amounts: along x, along y and about z for the membrane; along z, about
// x and about y in bending. Gives the unknowns of a node at `offset` from the motion's origin.
Triple rigid_motion(Field field, const Triple& amounts, Point offset);

// The converse: the force and moment, in that same order, of a nodal load at `offset`.
Triple resultant_of(Field field, const Triple& load, Point offset);

struct FreeMotion {
  Index piece = 0;
  Point origin;     // the middle of the piece's box
  double size = 0;  // and its diagonal
  Triple amounts{};
  std::string name;  // "slide along y"
  std::string mend;  // "holds v": what the missing support does
};

class FreeMotions {
 public:
  FreeMotions(const Plate& plate, Field field, const FieldSupports& supports);

  const std::vector<FreeMotion>& all() const { return motions_; }

  // Just enough holds to stop them. Under loads that balance, these carry nothing.
  std::vector<Hold> pins() const;

  // Throws NumericalError, naming the motions, if the nodal loads would set any going.
  void require_balance(In loads, const std::string& load_case) const;

  // Takes from the displacements their mean along each free motion.
  void remove_from(Out displacements) const;

  std::string describe(const std::vector<FreeMotion>& motions) const;

 private:
  Triple at_node(const FreeMotion& motion, Index node) const;
  double mean_product(const Triple& a, const Triple& b, Index node) const;

  const Plate& plate_;
  Field field_;
  std::vector<Index> piece_of_node_;
  std::vector<std::vector<Index>> nodes_of_piece_;
  std::vector<double> node_area_;
  std::vector<FreeMotion> motions_;  // piece by piece
};

}  // namespace perfora
