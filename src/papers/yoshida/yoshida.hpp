// The parts of the reproduction of Yoshida, Nakagawa and Tanaka. Each adds tables and conclusions.
#pragma once

#include "papers/plates.hpp"
#include "papers/reproduction.hpp"

namespace perfora {

constexpr PerField<std::string_view> yoshida_problems = {"plane stress", "bending"};

// A plate's two systems, and how they are numbered for the solvers.
struct YoshidaPlate {
  YoshidaPlate(const TestPlate& plate, std::string numbering);

  // A solver, stopping where the stand-ins were fitted to stop.
  std::string spec(std::string_view solver) const;

  std::string name;
  std::string ordering;
  PerField<TestSystem> systems;
  PerField<double> assembly_seconds{};
};

// Table 1: what scaling does to the spectrum and to CG.
void add_yoshida_scaling(Reproduction& paper, const YoshidaPlate& model_1,
                         const YoshidaPlate& unfitted);

// Table 2: the four iterative methods and the skyline, and the acceleration factor.
void add_yoshida_methods(Reproduction& paper, const YoshidaPlate& model_2,
                         const YoshidaPlate& unfitted);

}  // namespace perfora
