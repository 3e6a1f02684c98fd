// The largest values that sines of different phases reach together, in one cycle.
#pragma once

#include <complex>

#include "plate/stress/state.hpp"
#include "plate/stress/static_result.hpp"

namespace perfora {

using Amplitude = std::complex<double>;

// A stress that goes as a cos θ + b sin θ.
struct Swing {
  Triple a{};
  Triple b{};

  void add(Amplitude weight, const Triple& stress) {
    add_scaled(a, weight.real(), stress);
    add_scaled(b, weight.imag(), stress);
  }
};

// The criterion is von_mises, tresca or largest_principal.
double largest_in_cycle(Criterion criterion, const Swing& stress);

FaceStress worse_face_in_cycle(Criterion criterion, const Swing& stress, const Swing& moment,
                               double thickness);

// Gives a point the largest of each equivalent stress.
void set_equivalents(PointValues& values, const PerField<Swing>& swing, double thickness);

// Of a vector that goes as a cos θ + b sin θ: half the long axis of its ellipse.
double longest_in_cycle(Point a, Point b);

}  // namespace perfora
