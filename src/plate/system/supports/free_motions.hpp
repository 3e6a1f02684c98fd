// Rigid motions, and which of them the supports leave free. This is geometry alone, so it does not
// depend on the units, the solver or the size of a pivot.
#pragma once

#include "plate/system/terms/terms.hpp"

namespace perfora {

struct FreeMotion {
  Field field = bending;
  Index piece = 0;
  Point origin;      // the middle of the piece's box
  double size = 0;   // and its diagonal
  Triple amounts{};  // the unknowns that a node at the origin would have
  std::string name;  // "slide along y"
  std::string mend;  // "constrains v": what the missing support does
};

class FreeMotions {
 public:
  // The terms must outlive it.
  explicit FreeMotions(const Terms& terms);

  const std::vector<FreeMotion>& all() const { return motions_; }
  std::vector<FreeMotion> tilts() const;
  // As a vector with all the system's unknowns, whose largest translation is 1.
  std::vector<double> shape_of(const FreeMotion& motion) const;
  Index n_pieces() const { return count_of(nodes_of_piece_); }

  // Just enough holds to stop them. Under loads that balance, these carry nothing.
  PerField<std::vector<Hold>> pins() const;

  // Throws NumericalError, naming the motions, if the nodal loads would set any going.
  void require_balance(In loads, const std::string& load_case) const;

  // Takes from the displacements their mean along each free motion.
  void remove_from(Out displacements) const;

  std::string describe(const std::vector<FreeMotion>& motions) const;

 private:
  Triple at_node(const FreeMotion& motion, Index node) const;
  double overlap(const FreeMotion& motion, const std::function<Triple(Index)>& moved_at) const;

  const Mesh& mesh_;
  const Numbering& numbering_;
  std::vector<std::vector<Index>> nodes_of_piece_;
  std::vector<double> node_area_;
  std::vector<FreeMotion> motions_;  // field by field, and piece by piece
};

}  // namespace perfora
