// Holds, imposed on a system without changing its shape: a held unknown keeps its row, with only
// its diagonal entry. A node that is held in one oblique direction has its own axes turned to it.
#pragma once

#include "plate/system/supports/supports.hpp"
#include "solvers/matrix/block_matrix.hpp"

namespace perfora {

struct HeldNode {
  Slot slot;
  Point axis{1, 0};  // its own x axis
  std::array<bool, 3> held{};
  Triple value{};
};

class Restraint {
 public:
  // Throws InputError where two supports impose different displacements.
  Restraint(const Plate& plate, Numbering numbering, PerField<std::vector<Hold>> holds);

  // The same holds, with each value moved by settlements[support][component].
  Restraint settled(const Plate& plate, const std::vector<ByComponent>& settlements) const;

  const std::vector<HeldNode>& nodes() const { return nodes_; }

  // For vectors with all the system's unknowns.
  void to_node_axes(Out vector) const { turn(vector, -1); }
  void to_plate_axes(Out vector) const { turn(vector, 1); }
  void zero_held(Out vector) const;
  void set_held(Out vector, double share = 1) const;  // to that share of the imposed values
  // A direction at one slot, in the node's axes, and without its held part.
  Triple free_row(Slot slot, const Triple& direction) const;

  // Turns the matrix to the nodes' axes and empties the held rows and columns, but for the diagonal
  // of a stiffness. Returns the entries that the held rows had.
  std::vector<MatrixEntry> impose(BlockMatrix& matrix, bool keep_diagonal) const;

  // Shares out the reaction at each held node, given in the plate's axes, among the holds there.
  void share_reactions(In reactions,
                       const std::function<void(Field, const Hold&, const Triple&)>& visit) const;

 private:
  void turn(Out vector, int sense) const;
  std::span<const Hold> holds_at(Slot slot) const;

  Numbering numbering_;
  PerField<std::vector<Hold>> holds_;  // by node
  std::vector<HeldNode> nodes_;
};

}  // namespace perfora
