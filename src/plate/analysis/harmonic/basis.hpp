// The response at any frequency is the static solution, plus so much of each mode.
#pragma once

#include "plate/analysis/harmonic/cycle.hpp"
#include "plate/analysis/results.hpp"
#include "plate/model/case.hpp"
#include "plate/stress/beam_stress.hpp"
#include "plate/system/system.hpp"

namespace perfora {

// How a mode φ, with φᵀMφ = 1, takes part.
struct Participation {
  double omega = 0;      // its angular frequency
  double shift = 0;      // σ: the static solution u is that of K + σM
  double in_static = 0;  // φᵀ M u
  double in_loaded = 0;  // the part of that which loads cause, and not the moving supports

  double force() const { return (omega * omega + shift) * in_static; }
};

// The static solution or a mode, with all of it that adds linearly.
struct BasisState {
  PlateState state;
  StaticResult balance;  // with just the reactions
  std::vector<BeamEnd> beam_ends;
  Participation participation;  // of a mode
  std::string freedom;          // of a rigid motion: "the plate is free to slide along x"
};

struct Basis {
  std::vector<BasisState> states;    // the static one first
  PerField<FieldSupports> supports;  // without edges in a field that does not move
  Loading loading;
  std::optional<std::string> drift;  // the freedom in which the loads move it as a rigid body

  // Of each state, at a frequency in hertz.
  std::vector<Amplitude> weights(double frequency, double damping) const;
};

// Takes the modes in `options.range`, and at least one that is no rigid motion. Notes them, the
// solves and their warnings in `results`.
Basis make_basis(const Plate& plate, const Sites& sites, const ModeOptions& options,
                 const Settings& settings, Results& results);

}  // namespace perfora
