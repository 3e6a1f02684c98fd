#pragma once

#include "plate/study/inventory.hpp"
#include "plate/study/mesh_case.hpp"

namespace perfora {

struct AccuracyStep {
  Index n_nodes = 0;
  double value = 0;              // the peak stress, or the highest frequency or factor
  std::optional<double> change;  // the largest, as a fraction, since the step before
};

struct Accuracy {
  double target = 0;
  std::optional<double> estimate;
  bool reached = false;
  std::vector<AccuracyStep> history;
};

// Of an endless pattern, along x, as fractions of the solid plate's.
struct EffectiveConstants {
  double young_ratio = 0;
  double poisson = 0;
  double shear_ratio = 0;
  double stress_factor = 0;  // the hole's peak over the nominal stress
};

// One run of the search for a size.
struct SizeTrial {
  double value = 0;
  std::optional<double> ratio;  // of the worst check; none if the run had no answer
  std::string governs;          // that check, or why there was no answer
};

struct Sizing {
  std::string path;
  SizeTrial found;
  std::vector<SizeTrial> trials;
};

// The fine field round the worst holes, where the run's own mesh has one cell for each.
struct Detail {
  Mesh mesh;
  Results results;
  Index first_peak_node = 0;  // of the run's own mesh: from here on, a node has its hole's peak
};

struct Run {
  Mesh mesh;
  Results results;
  std::optional<Detail> detail;
  std::optional<Accuracy> accuracy;
  std::optional<Sizing> sized;
  std::optional<PerField<EffectiveConstants>> effective;
  std::vector<double> rank_memory;  // under mpirun, each rank's peak in bytes, before the writing
  std::vector<SizeShare> size_shares;
  Inventory inventory;  // of a check alone
};

// Whatever the case asks for.
Run run_case(const Case& study);

// One mesh and one analysis.
Run run_once(const Case& study, const Refinement& refinement = {});

// Meshes the case, and tries every name and point in it against the mesh. Solves nothing.
Run check_case(const Case& study);

}  // namespace perfora
