// The plate itself: the hybrid elements of its cells.
#include "plate/system/terms/assembly.hpp"
#include "plate/system/terms/kinds.hpp"

namespace perfora {
namespace {

class CellTerms final : public TermKind {
 public:
  explicit CellTerms(const Plate& plate) : plate_(plate) {}

  // None is given singly: no cell is tied to the ground, and their weight is a load on an area.
  void for_each(const TermQuery& /*query*/, const TermVisitor& /*visit*/) const override {}

  void add_to(BlockMatrix& sum, const TermQuery& query) const override {
    const bool geometric = query.property == Property::geometric_stiffness;
    if (geometric && query.prestress->in_cells.empty()) return;
    for (const Field field : query.numbering.fields()) {
      if (!geometric || field == bending) add_field(sum, query, field);
    }
  }

  void add_forces(const Mesh& mesh, const Numbering& numbering, In moved,
                  Out forces) const override {
    for (const Field field : numbering.fields()) {
      const auto stiffness = [&](Index c) {
        return element_of(field).stiffness(plate_.element_cell(c));
      };
      const auto add = [&](Index c, int corner, const ElementMatrix& k) {
        const Cell& cell = mesh.cells[c];
        std::array<Slot, 4> slots;
        ElementVector q{};
        for (int i = 0; i < cell.size(); ++i) {
          slots[i] = {cell.node[i], field};
          std::ranges::copy(numbering.get(moved, slots[i]), &q[3 * i]);
        }
        remove_rigid_motion(mesh, std::span(slots).first(cell.size()), q);
        numbering.add(
            forces, slots[corner], 1,
            {dot(k[3 * corner], q), dot(k[3 * corner + 1], q), dot(k[3 * corner + 2], q)});
      };
      for_each_corner(plate_, Sharing::among_twins, stiffness, add);
    }
  }

 private:
  ElementMatrix matrix_of(Index c, const TermQuery& query, Field field) const {
    const ElementCell cell = plate_.element_cell(c);
    if (query.property == Property::stiffness) return element_of(field).stiffness(cell);
    if (query.is_mass())
      return element_of(field).mass(cell, query.property == Property::lumped_mass);
    return geometric_stiffness(cell, query.prestress->in_cells[c]);
  }

  void add_field(BlockMatrix& sum, const TermQuery& query, Field field) const {
    const Numbering& numbering = query.numbering;
    const auto make = [&](Index c) { return matrix_of(c, query, field); };
    const auto add = [&](Index c, int corner, const ElementMatrix& matrix) {
      const Cell& cell = plate_.mesh().cells[c];
      const Index row = numbering.block({cell.node[corner], field});
      for (int other = 0; other < cell.size(); ++other) {
        add_block(sum, row, numbering.block({cell.node[other], field}),
                  [&](int i, int j) { return matrix[3 * corner + i][3 * other + j]; });
      }
    };
    const ranks::Range rows = sum.held_nodes();
    const ranks::Range nodes{numbering.slot(rows.first).node, numbering.slot(rows.end + 1).node};
    for_each_corner(plate_, query.prestress == nullptr ? Sharing::among_twins : Sharing::none, make,
                    add, nodes);
  }

  const Plate& plate_;
};

}  // namespace

std::unique_ptr<TermKind> cell_terms(const Plate& plate) {
  return std::make_unique<CellTerms>(plate);
}

}  // namespace perfora
