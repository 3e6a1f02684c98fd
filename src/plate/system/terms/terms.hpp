// All the terms of a plate, in the fields of one system. Vectors and matrices are in the plate's
// axes, and know nothing of the rigid supports.
#pragma once

#include "plate/system/supports/supports.hpp"
#include "plate/system/terms/term.hpp"

namespace perfora {

// What the state of a nonlinear plate changes in its terms.
struct TermOptions {
  Touching touching;
  std::shared_ptr<const TermKind> further;  // or null
};

// The plate must outlive it.
class Terms {
 public:
  Terms(const Plate& plate, Fields fields, const TermOptions& options = {});
  Terms(const Terms&) = delete;  // its springs refer to its supports

  const Plate& plate() const { return plate_; }
  const Numbering& numbering() const { return numbering_; }
  const PerField<FieldSupports>& supports() const { return supports_; }
  const std::vector<std::vector<Slot>>& links() const { return links_; }

  // Every property has the same pattern. With a `share`, only those blocks' rows are made.
  BlockMatrix assemble(Property property, const Prestress* prestress = nullptr,
                       std::optional<ranks::Range> share = {}) const;

  // K x, with less rounding than the assembled matrix gives: see remove_rigid_motion.
  std::vector<double> internal_forces(In moved) const;

  // Every term but the cells'.
  void for_each(Property property, const TermVisitor& visit) const;

 private:
  const Plate& plate_;
  Numbering numbering_;
  PerField<FieldSupports> supports_;
  std::vector<std::shared_ptr<const TermKind>> kinds_;
  std::vector<std::vector<Slot>> links_;
};

// Of the plate and all that it carries; none if the plate has no density.
std::optional<double> total_mass(const Plate& plate);

}  // namespace perfora
