// A point has no stiffness: neither in the plane, nor against a moment, nor in Mindlin's theory
// against a transverse force. It gives way by the same amount each time that its cells are halved.
#pragma once

#include "plate/stress/state.hpp"
#include "plate/stress/static_result.hpp"
#include "plate/system/loads/loading.hpp"
#include "plate/system/supports/supports.hpp"

namespace perfora {

// A result that a halving would change by more than this share depends on the mesh. It is a little
// over half of the error that a deflection or a frequency is allowed, since the estimate is rough.
constexpr double most_point_effect = 0.003;

// What the points of a load case do to one field, as shares of its largest displacement.
struct PointEffects {
  double on_displacement = 0;
  double on_reactions = 0;  // by which the supports give way unevenly

  // The stress on a hole beside a support changes by several times that share.
  bool shifts_load() const { return on_reactions > most_point_effect / 4; }
};

PointEffects point_effects(const Plate& plate, Field field, const FieldSupports& supports,
                           const Loading& loading, In displacements,
                           const PointReactions& reactions);

// Marks the peaks of a result that its points spoil, and gives the warning.
std::optional<Warning> mark_point_effects(Field field, const PointEffects& effects,
                                          StaticResult& result);

// What a halving at the point supports and masses would take from xᵀ K x of a mode.
double energy_lost_at_points(const Plate& plate, Field field, const FieldSupports& supports,
                             In mode);

// The factor on the membrane forces at which, after a halving, the cells at a point force would
// crimp in transverse shear. Mindlin's theory has that mode wherever compression reaches 5/6 G t.
double crimping_factor(const Plate& plate, const FieldSupports& supports, const Loading& loading,
                       const std::vector<Triple>& forces);

// `results` are those that the points spoil: "the deflection".
Warning mesh_dependence(std::string_view results);

}  // namespace perfora
