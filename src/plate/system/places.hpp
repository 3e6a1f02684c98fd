// From the names and points of a case to the parts of a mesh.
#pragma once

#include "plate/model/model.hpp"
#include "shape/mesh/locate.hpp"

namespace perfora {

struct Selection {
  std::vector<Index> edges;
  std::vector<Index> nodes;  // single points
  std::vector<bool> zones;   // empty if it has no area
};

enum class Wanted { edges, areas, points, anything };

// The mesh and the regions must outlive it. Its functions throw InputError, saying what there is.
class Places {
 public:
  Places(const Mesh& mesh, const std::vector<Region>& regions)
      : mesh_(mesh), regions_(regions), locator_(mesh) {}

  // A name that a mesh file uses in two dimensions is taken for its edges, unless areas are wanted.
  Selection select(const Place& place, Wanted wanted) const;

  Spot spot(const std::string& key, Point p) const;
  const Locator& locator() const { return locator_; }

 private:
  bool add_named(Selection& selection, const std::string& name, Wanted wanted) const;
  Names known_names(Wanted wanted) const;

  const Mesh& mesh_;
  const std::vector<Region>& regions_;
  Locator locator_;
};

}  // namespace perfora
