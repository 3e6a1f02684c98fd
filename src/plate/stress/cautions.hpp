// Where the theory ends.
#pragma once

#include "plate/stress/state.hpp"
#include "plate/stress/static_result.hpp"
#include "plate/system/loads/loading.hpp"
#include "plate/system/supports/supports.hpp"

namespace perfora {

// What makes the exact stress infinite within an element or two of p, if anything does.
std::optional<std::string> singularity_near(const Plate& plate, const Sites& sites, Field field,
                                            const FieldSupports& supports, const Loading& loading,
                                            Point p);

// A stress that is nearly even has no peak to speak of, wherever rounding puts the highest value.
bool is_even_at_peak(const Plate& plate, const StaticResult& result);

// A deflection so large that the plate would carry load as a membrane too.
std::optional<Warning> large_deflection(const Plate& plate, const StaticResult& result);

// A simply supported edge with a slight kink, where plate theory itself jumps.
std::optional<Warning> shallow_corner(const Plate& plate);

// Kirchhoff's theory on a plate that is thick for its holes or its span.
std::optional<Warning> too_thick_for_kirchhoff(const Plate& plate);

}  // namespace perfora
