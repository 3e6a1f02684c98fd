#include "plate/system/terms/term.hpp"

#include <numeric>

#include "plate/system/terms/assembly.hpp"

namespace perfora {
namespace {

Term term_on_corners(const Mesh& mesh, Index cell, const std::vector<int>& corners, Field field,
                     const ElementMatrix& matrix) {
  std::vector<Slot> slots;
  slots.reserve(corners.size());
  for (const int corner : corners) slots.push_back({mesh.cells[cell].node[corner], field});
  Term term(std::move(slots));
  term.cell = cell;
  for (int i = 0; i < term.size(); ++i) {
    for (int j = 0; j < term.size(); ++j)
      term.at(i, j) = matrix[3 * corners[i / 3] + i % 3][3 * corners[j / 3] + j % 3];
  }
  return term;
}

}  // namespace

void Term::add_square(double weight, In row) {
  for (int i = 0; i < size(); ++i) {
    for (int j = 0; j < size(); ++j) at(i, j) += weight * (row[i] * row[j]);
  }
}

std::vector<Triple> Term::forces(In moved) const {
  const auto times_moved = [&](const double* row) {
    return std::inner_product(row, row + size(), moved.begin(), 0.0);
  };
  const double pull = square_row.empty() ? 0 : square_weight * times_moved(square_row.data());
  std::vector<Triple> at_slots(slots.size());
  for (int i = 0; i < size(); ++i) {
    at_slots[i / 3][i % 3] =
        square_row.empty() ? times_moved(&matrix[i * size()]) : pull * square_row[i];
  }
  return at_slots;
}

Term term_on_cell(const Mesh& mesh, Index cell, Field field, const ElementMatrix& matrix) {
  std::vector<int> corners = {0, 1, 2, 3};
  corners.resize(mesh.cells[cell].size());
  return term_on_corners(mesh, cell, corners, field, matrix);
}

Term term_on_side(const Mesh& mesh, Side side, Field field, const ElementMatrix& matrix) {
  const int next = (side.number + 1) % mesh.cells[side.cell].size();
  return term_on_corners(mesh, side.cell, {side.number, next}, field, matrix);
}

void TermKind::add_to(BlockMatrix& sum, const TermQuery& query) const {
  const Numbering& numbering = query.numbering;
  for_each(query, [&](const Term& term) {
    for (int i = 0; i < count_of(term.slots); ++i) {
      for (int j = 0; j < count_of(term.slots); ++j) {
        if (!numbering.has(term.slots[i].field) || !numbering.has(term.slots[j].field)) continue;
        add_block(sum, numbering.block(term.slots[i]), numbering.block(term.slots[j]),
                  [&](int r, int c) { return term.at(3 * i + r, 3 * j + c); });
      }
    }
  });
}

void TermKind::add_forces(const Mesh& mesh, const Numbering& numbering, In moved,
                          Out forces) const {
  for_each({Property::stiffness, numbering}, [&](const Term& term) {
    std::vector<double> own = gather(term, numbering, moved);
    if (term.support < 0) remove_rigid_motion(mesh, term.slots, own);
    const std::vector<Triple> at_slots = term.forces(own);
    for (int k = 0; k < count_of(term.slots); ++k) {
      if (numbering.has(term.slots[k].field)) numbering.add(forces, term.slots[k], 1, at_slots[k]);
    }
  });
}

std::vector<double> gather(const Term& term, const Numbering& numbering, In vector) {
  std::vector<double> own(term.size());
  for (int k = 0; k < count_of(term.slots); ++k) {
    if (numbering.has(term.slots[k].field))
      std::ranges::copy(numbering.get(vector, term.slots[k]), &own[3 * k]);
  }
  return own;
}

void remove_rigid_motion(const Mesh& mesh, std::span<const Slot> slots, Out moved) {
  PerField<std::optional<Point>> origin;
  PerField<Triple> amounts{};
  for (int k = 0; k < count_of(slots); ++k) {
    const auto [node, field] = slots[k];
    if (!origin[field]) {
      origin[field] = mesh.nodes[node];
      amounts[field] = {moved[3 * k], moved[3 * k + 1], moved[3 * k + 2]};
    }
    const Triple rigid = rigid_motion(field, amounts[field], mesh.nodes[node] - *origin[field]);
    for (int c = 0; c < 3; ++c) moved[3 * k + c] -= rigid[c];
  }
}

}  // namespace perfora
