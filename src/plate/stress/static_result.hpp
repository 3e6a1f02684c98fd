// What a load case does to a plate, as plain data.
#pragma once

#include "plate/elements/element.hpp"
#include "plate/model/model.hpp"

namespace perfora {

template <class T>
struct Named {
  std::string name;
  T value;
};

struct PointValues {
  PerField<Triple> displacement{};
  PerField<Triple> stress{};  // stresses, and moments
  Point shear;
  double von_mises = 0;
  double tresca = 0;
  double principal = 0;
};

struct Peak {
  double value = 0;
  Point at;
  bool on_top = true;
  bool singular = false;            // the value depends on the mesh
  std::optional<double> frequency;  // of a harmonic run: that at which it is reached

  std::string_view face() const { return on_top ? "top" : "bottom"; }
};

// The joint that makes a peak of von Mises's stress depend on the mesh.
struct SingularCause {
  std::string_view name;  // "a sharp corner"
  Point at;
  bool is_point = false;  // a load or a support, which could be given a size
  double stress = 0;      // beside it, on this mesh
  double reach = 0;       // the highest peak that it puts in doubt
};

// Tresca stresses of a line: at mid-plane, and on the worse face.
struct TrescaPair {
  double membrane = 0;
  double membrane_plus_bending = 0;
};

// Of a section or a ligament. Its axes are the normal to its right, its own direction, and z.
struct LineStress {
  TrescaPair mean;        // of the stress components averaged along it
  TrescaPair linearized;  // from the forces and moments
  Triple force{};         // normal, shear in the plane, and transverse
  Triple moment{};        // bending, twisting, and in the plane; about its centroid
  double shear = 0;       // the size of the mean transverse shear stress
};

// The highest of each of a pair, which may belong to different lines.
struct WorstLine {
  TrescaPair values;
  std::size_t line = 0;  // that has the second
};

inline WorstLine worst_of(const std::vector<LineStress>& lines, TrescaPair LineStress::*pair) {
  WorstLine worst;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    const TrescaPair& own = lines[k].*pair;
    worst.values.membrane = std::max(worst.values.membrane, own.membrane);
    if (own.membrane_plus_bending <= worst.values.membrane_plus_bending) continue;
    worst.values.membrane_plus_bending = own.membrane_plus_bending;
    worst.line = k;
  }
  return worst;
}

// About the origin.
struct Resultant {
  Triple force{};
  Triple moment{};
};

struct BeamValues {
  double stress = 0;  // the magnitude along a fibre
  double force = 0;   // axial; tension is positive
  double moment = 0;  // about the centroid; positive stretches the top
};

struct StiffenerPeak {
  std::string name;
  BeamValues largest;               // each by its magnitude, anywhere along it
  Point at;                         // of the stress
  std::optional<double> frequency;  // as in a Peak
};

// Of the supports of one name that only push.
struct ContactState {
  double extent = 0;    // their length or area, or the number of their points
  double touching = 0;  // the part of that which touches
  double lift = 0;      // the largest gap
  std::vector<Index> touching_nodes;
  std::vector<Index> open_nodes;

  double share() const { return touching / extent; }
};

// An equilibrium on the way to the whole load.
struct LoadStep {
  double load_factor = 0;
  double deflection = 0;
  double von_mises = 0;
  Index iterations = 0;
};

// Of a condensed pattern, until its field has been laid out for the files.
struct PatternResult {
  // At every node of some tiles, one tile after another.
  std::function<std::vector<PointValues>(std::span<const Index> tiles)> in_tiles;
  std::vector<PointValues> at_peaks;  // of each tile's hole
};

struct StaticResult {
  std::string name;  // of the load case
  // At a node between two sections, the stresses are those of the side with the higher one.
  std::vector<PointValues> at_nodes;
  std::vector<PatternResult> patterns;
  std::vector<Named<PointValues>> probes;

  Peak von_mises;
  Peak tresca;
  Peak principal;  // the largest tension on either face
  Peak deflection;
  Peak in_plane_displacement;
  std::optional<SingularCause> singular_cause;
  std::optional<double> utilization;
  Peak most_utilized;  // the stress that has that share of its allowable
  double its_allowable = 0;
  std::vector<Peak> openings;  // one for each of the mesh's
  std::vector<Named<Peak>> holes;
  std::vector<double> opening_principals;  // beside those two, the largest principal stresses
  std::vector<double> hole_principals;
  std::vector<Named<LineStress>> sections;
  std::vector<LineStress> ligaments;  // one for each of the mesh's

  std::vector<BeamValues> beams;          // the largest in each of the results' beams
  std::vector<StiffenerPeak> stiffeners;  // one for each of the model's

  std::vector<Named<ContactState>> contacts;
  std::vector<LoadStep> steps;  // in large deflection
  LoadStep linear;              // beside those: what linear theory gives for the whole load

  // What the supports put on each of the mesh's openings, with the moment about its centre.
  std::vector<Resultant> on_openings;
  Resultant applied;
  Resultant reactions;
  std::vector<Named<Resultant>> supports;
  std::vector<Resultant> by_support;  // one for each of the model's, though they share a name
  double load_size = 0;  // the mean of the summed magnitudes of nodal loads and of reactions
  double imbalance = 0;  // of loads and reactions, as a share of that

  void count_toward_utilization(const Peak& stress, double allowed) {
    if (utilization && stress.value / allowed <= *utilization) return;
    utilization = stress.value / allowed;
    most_utilized = stress;
    its_allowable = allowed;
  }
  void blame(const SingularCause& cause) {
    if (!singular_cause || cause.reach > singular_cause->reach) singular_cause = cause;
  }
};

// Those of the whole plate.
inline constexpr std::array every_peak = {
    &StaticResult::von_mises,     &StaticResult::tresca,     &StaticResult::principal,
    &StaticResult::most_utilized, &StaticResult::deflection, &StaticResult::in_plane_displacement};

}  // namespace perfora
