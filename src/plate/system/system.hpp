// One field of a plate as matrices, in the nodes' own axes and with the supports applied.
#pragma once

#include "plate/system/supports/restraint.hpp"
#include "plate/system/supports/rigid.hpp"
#include "solvers/matrix/solver.hpp"

namespace perfora {

// A static solve needs its free motions pinned; a vibrating plate keeps them.
enum class Pinning { pin_free_motions, leave_free };

// The plate must outlive it.
class FieldSystem {
 public:
  // With a `share`, the stiffness has only those nodes' rows, and the other ranks have the rest.
  FieldSystem(const Plate& plate, Field field, Pinning pinning,
              std::optional<ranks::Range> share = {});

  const Plate& plate() const { return plate_; }
  Field field() const { return field_; }
  const FieldSupports& supports() const { return supports_; }
  const FreeMotions& free_motions() const { return free_motions_; }
  const Restraint& restraint() const { return restraint_; }

  const BlockMatrix& stiffness() const { return stiffness_; }
  BlockMatrix mass(bool lumped) const;
  // Of the bending field, under the membrane forces in each cell.
  BlockMatrix geometric_stiffness(const std::vector<Triple>& forces) const;
  BlockMatrix stiffness_under(const std::vector<Triple>& forces) const;  // the two, added
  Hints hints(std::size_t memory_limit) const;

  // Loads, displacements and reactions are in the plate's axes.
  std::vector<double> right_hand_side(In loads) const;
  std::vector<double> displacements(In solution) const;
  std::vector<double> reactions(In solution, In loads) const;  // of the holds

  // The error, with the node and the unknown that its row stands for.
  NumericalError explained(const NumericalError& error) const;

 private:
  const Plate& plate_;
  Field field_;
  FieldSupports supports_;
  FreeMotions free_motions_;
  Restraint restraint_;
  BlockMatrix stiffness_;
  std::vector<MatrixEntry> held_rows_;
  std::vector<double> xy_;
  std::vector<double> rigid_modes_;
};

}  // namespace perfora
