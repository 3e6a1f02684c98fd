#include "plate/system/terms/springs.hpp"

namespace perfora {
namespace {

// Those springs of a support that follow an edge, or the others, as a matrix on a node's unknowns.
Matrix3 spring_matrix(const Support& support, Field field, bool following, Point tangent = {}) {
  Matrix3 s{};
  for (int c = 0; c < count_of(component_names); ++c) {
    if (field_of(c) != field || follows_edge(c) != following) continue;
    const Triple d = direction_of(c, tangent);
    for (int i = 0; i < 9; ++i)
      s[i / 3][i % 3] += support.spring[c].value_or(0) * d[i / 3] * d[i % 3];
  }
  return s;
}

// T K Tᵀ, where T turns the vector whose unknowns start at `first`.
void turn_unknowns(ElementMatrix& k, int first, Point turn) {
  for (int i = 0; i < 12; ++i) turn_pair(k[first][i], k[first + 1][i], turn);
  for (int i = 0; i < 12; ++i) turn_pair(k[i][first], k[i][first + 1], turn);
}

// Along its two chords, a stiff spring would hold two directions at a node, and so clamp a curve.
ElementMatrix following_spring(const Plate& plate, Field field, const Support& support,
                               const Edge& edge, const std::array<Point, 2>& turns) {
  const ElementCell cell = plate.element_cell(edge.left.cell);
  const int side = edge.left.number;
  ElementMatrix k = side_product(element_of(field), cell, side,
                                 spring_matrix(support, field, true, unit(cell.side(side))));
  turn_unknowns(k, 3 * side + pair_start(field), turns[0]);
  turn_unknowns(k, 3 * cell.after(side) + pair_start(field), turns[1]);
  return k;
}

}  // namespace

void for_each_spring(const Plate& plate, Field field, const FieldSupports& supports,
                     const std::function<void(Index, Index, const ElementMatrix&)>& visit) {
  const Mesh& mesh = plate.mesh();
  const Element& element = element_of(field);
  for (Index s = 0; s < count_of(plate.model().supports); ++s) {
    const Support& support = plate.model().supports[s];
    const Selection& place = plate.place_of_support(s);
    Matrix3 plain = spring_matrix(support, field, false);
    for (const Index e : place.edges) {
      const Side side = mesh.edges[e].left;
      if (plain != Matrix3{})
        visit(s, side.cell,
              side_product(element, plate.element_cell(side.cell), side.number, plain));
      if (const auto turns = supports.spring_turns.find(e); turns != supports.spring_turns.end())
        visit(s, side.cell, following_spring(plate, field, support, mesh.edges[e], turns->second));
    }
    if (field == bending) plain[0][0] = support.spring[w].value_or(0);
    if (plain == Matrix3{}) continue;
    for (const Index node : place.nodes) {
      const Index c = plate.cells_at().of(node)[0];
      const auto first = 3 * (std::ranges::find(mesh.cells[c].node, node) - mesh.cells[c].begin());
      ElementMatrix k{};
      for (int i = 0; i < 3; ++i) k[first + i][first + i] = plain[i][i];
      visit(s, c, k);
    }
    for (Index c = 0; c < count_of(mesh.cells) && !place.zones.empty(); ++c) {
      if (place.zones[mesh.cells[c].zone])
        visit(s, c, area_product(element, plate.element_cell(c), plain));
    }
  }
}

}  // namespace perfora
