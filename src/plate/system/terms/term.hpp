// Whatever adds stiffness or mass to a plate is a kind of term. A kind gives its terms, each a
// small matrix on a few nodes, and Terms does the rest: assembly, internal forces, weight,
// reactions and free motions.
#pragma once

#include <memory>

#include "plate/system/plate.hpp"
#include "solvers/matrix/block_matrix.hpp"

namespace perfora {

struct Term {
  explicit Term(std::vector<Slot> its_slots)
      : slots(std::move(its_slots)), matrix(9 * slots.size() * slots.size()) {}
  // weight · row rowᵀ, kept as just those: a term on thousands of nodes could not store its matrix.
  Term(std::vector<Slot> its_slots, double weight, std::vector<double> row)
      : slots(std::move(its_slots)), square_weight(weight), square_row(std::move(row)) {}

  int size() const { return 3 * count_of(slots); }
  double& at(int row, int column) { return matrix[row * size() + column]; }
  double at(int row, int column) const {
    if (!square_row.empty()) return square_weight * (square_row[row] * square_row[column]);
    return matrix[row * size() + column];
  }

  // Adds weight · row rowᵀ, for a row with three numbers a slot.
  void add_square(double weight, In row);
  // The three forces at each slot, under displacements with three numbers a slot.
  std::vector<Triple> forces(In moved) const;

  std::vector<Slot> slots;
  std::vector<double> matrix;  // row by row
  double square_weight = 0;    // these two in place of the matrix
  std::vector<double> square_row;
  Index cell = -1;     // at which it stands, and whose regions it is in
  Index support = -1;  // for which it ties the plate to the ground, if it does
  // If so: the component that it acts on, and its unknowns when the ground moves by 1 in that.
  int component = 0;
  std::vector<double> ground;
};

// An element's matrix as a term: on all of a cell's corners, or on the two ends of a side.
Term term_on_cell(const Mesh& mesh, Index cell, Field field, const ElementMatrix& matrix);
Term term_on_side(const Mesh& mesh, Side side, Field field, const ElementMatrix& matrix);

class JunctionPrestress;

// The forces in the plane of a plate under some loads, which stiffen it or soften it. An empty
// list stands for no forces.
struct Prestress {
  // Each one's mean membrane stress, times its thickness; and after the cells', the junctions'.
  std::vector<Triple> in_cells;
  std::vector<double> in_beams;  // axial
  // For each pattern, the forces in its fine cells. Without them, the junctions' means must serve.
  std::vector<std::shared_ptr<const JunctionPrestress>> in_junctions;
};

enum class Property { stiffness, mass, lumped_mass, geometric_stiffness };

// Which terms are wanted. A kind may give terms of another field too; those are passed over.
struct TermQuery {
  Property property = Property::stiffness;
  const Numbering& numbering;
  const Prestress* prestress = nullptr;  // for the geometric stiffness

  bool is_mass() const { return property == Property::mass || property == Property::lumped_mass; }
};

using TermVisitor = std::function<void(const Term&)>;

// The plate must outlive it.
class TermKind {
 public:
  virtual ~TermKind() = default;

  virtual void for_each(const TermQuery& query, const TermVisitor& visit) const = 0;

  // The groups of slots that its terms join, where no cell joins them already.
  virtual std::vector<std::vector<Slot>> links() const { return {}; }

  // These two go through for_each. The cells, being many, have faster ways of their own.
  virtual void add_to(BlockMatrix& sum, const TermQuery& query) const;
  virtual void add_forces(const Mesh& mesh, const Numbering& numbering, In moved, Out forces) const;
};

// A term's share of a vector with all a system's unknowns; zeros for a field that it lacks.
std::vector<double> gather(const Term& term, const Numbering& numbering, In vector);

// Rounding in a stiffness makes a rigid motion seem to strain it. Where cells are tiny beside a
// thin plate's span, those false forces spoil the balance. So this takes out of `moved` the rigid
// motion of the first slot of each field, which leaves rounding only a small remainder to act on.
void remove_rigid_motion(const Mesh& mesh, std::span<const Slot> slots, Out moved);

}  // namespace perfora
