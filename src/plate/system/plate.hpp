#pragma once

#include "plate/elements/integrals.hpp"
#include "plate/system/kinematics.hpp"
#include "plate/system/places.hpp"

namespace perfora {

// A model on a mesh: each cell has its section, and each support its place. Both must outlive it.
class Plate {
 public:
  // Throws InputError where the model names what the mesh does not have.
  Plate(const Mesh& mesh, const Model& model);

  const Mesh& mesh() const { return mesh_; }
  const Model& model() const { return model_; }
  const Places& places() const { return places_; }
  const CellsAtNodes& cells_at() const { return cells_at_; }
  const Selection& place_of_support(Index support) const { return support_places_[support]; }
  Index n_nodes() const { return count_of(mesh_.nodes); }

  // The distinct sections, and the stress that each allows.
  const std::vector<Section>& sections() const { return sections_; }
  std::optional<double> allowable(Index section) const { return allowables_[section]; }
  Index section_number(Index cell) const { return section_of_zone_[mesh_.cells[cell].zone]; }
  const Section& section_of(Index cell) const { return sections_[section_number(cell)]; }

  ElementCell element_cell(Index cell) const;

  // The first cell whose element matrices are the same as this one's; often itself.
  Index twin(Index cell) const { return twin_[cell]; }

  std::optional<double> mass() const;  // of the cells alone; none without a density

 private:
  std::vector<bool> treatment_of(std::size_t zone) const;
  void assign_sections();
  void straighten_supported_sides();
  void find_twins();
  Index neighbour_section(Index cell, int side) const;

  const Mesh& mesh_;
  const Model& model_;
  Places places_;
  CellsAtNodes cells_at_;
  std::vector<Selection> support_places_;
  std::vector<Section> sections_;
  std::vector<std::optional<double>> allowables_;
  std::vector<Index> section_of_zone_;
  std::vector<std::array<bool, 4>> straight_;
  std::vector<Index> twin_;
};

// The cell's share of a vector with three numbers a node.
ElementVector gather(const Cell& cell, In values);
void scatter(const Cell& cell, const ElementVector& share, Out values);

inline double dot(const Triple& a, const Triple& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline double dot(const ElementVector& a, const ElementVector& b) {
  double sum = 0;
  for (int i = 0; i < 12; ++i) sum += a[i] * b[i];
  return sum;
}

}  // namespace perfora
