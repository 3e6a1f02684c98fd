// All of a case but its shape: material, supports, loads, and what to report. Each `key` is the
// item's place in the case file, for messages.
#pragma once

#include <array>
#include <optional>

#include "core/options.hpp"
#include "plate/model/load.hpp"
#include "plate/model/stiffener.hpp"
#include "shape/geometry/geometry.hpp"

namespace perfora {

struct Region {
  std::string key;
  std::string name;
  Names on;  // surface groups of a mesh file; empty for a region with a shape
  std::optional<double> thickness;
  std::optional<Material> material;
  std::vector<NamedShape> shapes;  // its copies as drawn; none with a mesh file
};

// What is held of a field's vector along an edge: the displacement, or in bending the slope. A
// symmetry plane holds the part across the edge, and a hinge the part along it.
enum class Fixity { free, symmetry, hinged, clamped, oblique };

struct Support {
  std::string name;
  Place place;
  bool symmetry = false;
  bool clamped = false;  // at a point it then holds rz too; sheared metal on a clamped edge rotates
  ByComponent fix;       // the displacements that it imposes
  ByComponent spring;    // stiffnesses
  ByComponent offset;    // of the springs' grounded ends
  bool per_hole = false;  // a stiffness is each hole's total
  // Where the springs were given with units: 0 for those of a point, 1 of an edge, 2 of an area.
  std::optional<int> spring_extent;
  std::optional<Component> pushes;  // w or un: what it holds only where the metal presses on it

  // On an edge with that tangent. A spring counts as holding.
  Fixity kind(Field field, Point tangent) const;

  // By how much it moves a component in every load case.
  double movement(int component) const {
    return fix[component].value_or(offset[component].value_or(0));
  }
};

// A mass that the plate carries, and that adds no stiffness.
struct AddedMass {
  Place place;
  double amount = 0;
  bool per_area = false;  // otherwise the amount is a total, spread evenly over the place
};

struct Probe {
  std::string name;
  Point at;
};

struct SectionLine {
  std::string name;
  Point from;
  Point to;
};

struct Model {
  Material material;
  double thickness = 1;
  bool mindlin = true;
  std::vector<Region> regions;
  std::vector<Support> supports;
  std::vector<Stiffener> stiffeners;
  std::vector<AddedMass> masses;
  std::vector<LoadCase> load_cases;
  std::vector<Probe> probes;
  std::vector<SectionLine> sections;
};

// Whether a stiffener off the mid-plane joins the two fields, so that they are solved as one.
bool couples_fields(const Model& model);

// Whether any support only pushes.
bool has_contacts(const Model& model);

// The fields that must be solved to find the `wanted` ones.
Fields needed_for(const Model& model, Fields wanted);

// Whether any load, or any imposed displacement, acts on the field.
bool is_loaded(const Model& model, Field field);

// Of the supports, masses and loads that are at a point, or on a disc round one.
std::vector<Place> places_at_points(const Model& model);

// The points of those that have no disc, which should become nodes.
std::vector<Point> marked_points(const Model& model);

// How to solve, as against what.
struct Settings {
  Spec solver;
  Spec eigensolver;
  std::size_t memory_limit = std::numeric_limits<std::size_t>::max();
  Progress progress = [](std::string_view) {};
};

}  // namespace perfora
