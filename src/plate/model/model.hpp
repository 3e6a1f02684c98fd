// All of a case but its shape: material, supports, loads, and what to report. Each `key` is the
// item's place in the case file, for messages.
#pragma once

#include <array>
#include <optional>

#include "core/options.hpp"
#include "plate/model/load.hpp"

namespace perfora {

struct Material {
  double young = 1;
  double poisson = 0;
  std::optional<double> density;
  std::optional<double> expansion;
  std::optional<double> allowable;
};

struct Region {
  std::string key;
  std::string name;
  Names on;  // surface groups of a mesh file; empty for a region with a shape
  std::optional<double> thickness;
  std::optional<Material> material;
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
  // Where the springs were given with units: 0 for those of a point, 1 of an edge, 2 of an area.
  std::optional<int> spring_extent;

  // On an edge with that tangent. A spring counts as holding.
  Fixity kind(Field field, Point tangent) const;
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
  std::vector<AddedMass> masses;
  std::vector<LoadCase> load_cases;
  std::vector<Probe> probes;
  std::vector<SectionLine> sections;
};

// Whether any load, or any imposed displacement, acts on the field.
bool is_loaded(const Model& model, Field field);

// The points of supports, masses and loads, which should become nodes.
std::vector<Point> marked_points(const Model& model);

// How to solve, as against what.
struct Settings {
  Spec solver;
  Spec eigensolver;
  std::size_t memory_limit = std::numeric_limits<std::size_t>::max();
  Progress progress = [](std::string_view) {};
};

}  // namespace perfora
