// All that is done about rounding. Its cause is one: the entries of K are rounded, so a rigid
// motion seems to strain the cells slightly. That is harmless until the rigid part of a cell's
// motion is many digits larger than its strain, as where tiny cells lie in a wide, thin plate.
#pragma once

#include "plate/analysis/results.hpp"
#include "plate/system/system.hpp"

namespace perfora {

// A support that shifts the plate rigidly causes no forces but rounding, and a balance of those
// alone would mean nothing. So this share of the forces that would hold the rest still counts
// toward the size of the loads.
constexpr double share_of_imposed_forces = 1e-6;

inline constexpr const char* spoilt_by_rounding =
    "rounding in the stiffness swamps the lowest mode. Look for slivers, or for holes that are "
    "tiny beside the span; or use Mindlin's theory.";

// The false forces act like springs to the ground, so the reactions miss the loads. Where a direct
// solve has left them so, this refines it against the terms' own internal forces.
void restore_balance(const PlateSystem& system, const Actions& actions, CheckedSolver& solver,
                     In rhs, Out solution);

// Where those springs may have moved an eigenvalue, takes Rayleigh's quotient afresh from the
// internal forces. That leaves an error of the order of the square of the change.
std::optional<Warning> correct_eigenvalues(const PlateSystem& system, const Prestress* prestress,
                                           EigenSolution& solution);

// A plate in pure tension, or free of stress, is left with specks of compression, and would buckle
// under those at some absurd factor. This turns them to tension.
void clear_false_compression(const Plate& plate, In membrane_displacements, Prestress& prestress);

// How far from 0 the eigenvalue of a prestressed plate's free tilt may be, and still count as 0.
double tilt_error(const Plate& plate, const Prestress& prestress);

}  // namespace perfora
