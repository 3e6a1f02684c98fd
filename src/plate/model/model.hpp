// All of a case but its shape: material, supports, loads, and what to report. Each `key` is the
// item's place in the case file, for messages.
#pragma once

#include <array>
#include <optional>

#include "core/options.hpp"
#include "core/point.hpp"

namespace perfora {

// The two problems that a flat plate falls into. They index arrays.
enum Field : int { membrane, bending };
inline constexpr std::array both_fields = {membrane, bending};
constexpr std::array<std::string_view, 2> field_names = {"membrane", "bending"};

template <class T>
using PerField = std::array<T, 2>;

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

// Named parts, or one point.
struct Place {
  std::string key;
  Names on;
  std::optional<Point> at;
};

// A node's unknowns, field by field; then the displacements across and along an edge.
enum Component : int { u, v, rz, w, rx, ry, un, ut };
constexpr std::array<std::string_view, 8> component_names = {"u",  "v",  "rz", "w",
                                                             "rx", "ry", "un", "ut"};
using ByComponent = std::array<std::optional<double>, 8>;

constexpr Field field_of(int component) {
  return component >= w && component <= ry ? bending : membrane;
}

struct Support {
  std::string name;
  Place place;
  bool symmetry = false;
  bool clamped = false;  // at a point it then holds rz too; sheared metal on a clamped edge rotates
  ByComponent fix;       // the displacements that it imposes
  ByComponent spring;    // stiffnesses
};

// A number, or a function of the place. A function serves one thread at a time, and may throw.
struct Magnitude {
  double constant = 0;
  std::function<double(Point)> formula;

  double operator()(Point p) const { return formula ? formula(p) : constant; }
  bool is_zero() const { return !formula && constant == 0; }
};

struct Load {
  enum class Kind {
    pressure,
    gravity,
    temperature,
    traction,
    normal_traction,
    line_force,
    force,
    bending_moment,
    point
  };

  Kind kind = Kind::pressure;
  Place place;
  // A scalar comes first. A vector takes three places, and a point's moment the next three. A
  // temperature is its mean, then its difference.
  std::array<Magnitude, 6> value;
  bool plugged = false;
  bool bearing = false;
  double factor = 1;
};

struct LoadCase {
  std::string name;  // empty where a case has just "loads"
  std::vector<Load> loads;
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
  std::vector<LoadCase> load_cases;
  std::vector<Probe> probes;
  std::vector<SectionLine> sections;
};

bool acts_on(const Load& load, Field field);

// Whether any load, or any imposed displacement, acts on the field.
bool is_loaded(const Model& model, Field field);

// The points of supports and loads, which should become nodes.
std::vector<Point> marked_points(const Model& model);

// How to solve, as against what.
struct Settings {
  Spec solver;
  Spec eigensolver;
  std::size_t memory_limit = std::numeric_limits<std::size_t>::max();
  Progress progress = [](std::string_view) {};
};

}  // namespace perfora
