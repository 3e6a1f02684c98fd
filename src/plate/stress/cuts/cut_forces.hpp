// The forces through a cut, from the equilibrium of the metal on its left.
#pragma once

#include <unordered_map>

#include "plate/stress/cuts/cut.hpp"
#include "plate/stress/state.hpp"
#include "plate/system/loads/loading.hpp"
#include "plate/system/supports/supports.hpp"

namespace perfora {

// A solved load case. A field that is not solved has no edges in its supports.
struct SolvedPlate {
  const Plate& plate;
  const Sites& sites;
  const PerField<FieldSupports>& supports;
  const Loading& loading;
  const PlateState& state;
};

// The stiffnesses that twins share, by cell. Each thread keeps its own.
using StiffnessCache = PerField<std::unordered_map<Index, ElementMatrix>>;

// Whether a force is that through the plate alone, or through its stiffeners as well.
enum class Carried { by_plate, by_all };

class CutForces {
 public:
  // With the reaction of each of the model's supports.
  CutForces(const SolvedPlate& solved, const std::vector<Resultant>& reactions);

  // What the metal on the right puts on that on the left, as a load on a node at `about`.
  Triple through(const Cut& cut, Field field, Point about, Carried carried,
                 StiffnessCache& cache) const;

  // Formulas serve one thread at a time.
  bool is_thread_safe() const { return is_thread_safe_; }

 private:
  class FreeBody;
  struct AreaMass {
    std::vector<bool> zones;
    double per_area = 0;
  };

  Index edge_on(Index cell, int side) const;  // −1 if there is none

  SolvedPlate solved_;
  std::vector<std::pair<Index, Index>> edge_by_side_;  // 4 · cell + side, ascending; and the edge
  std::vector<std::vector<bool>> is_loaded_;           // for each edge load, of each edge
  PerField<std::vector<bool>> is_sprung_;              // of each edge
  std::vector<AreaMass> masses_;
  std::multimap<Index, SampledLoad> sampled_;  // by cell
  // For each node on a supported or stiffened edge, the length that it stands for.
  PerField<std::map<Index, double>> held_lengths_;
  bool is_thread_safe_ = true;
};

}  // namespace perfora
