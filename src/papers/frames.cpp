#include "papers/frames.hpp"

namespace perfora {

std::array<double, 36> frame_member(Point span, double bending_stiffness) {
  const double length = norm(span);
  const auto [c, s] = unit(span);
  // The stretch, and the turn of each end from the chord.
  const std::array<double, 6> stretch = {-c, -s, 0, c, s, 0};
  const std::array<double, 6> near = {-s / length, c / length, 1, s / length, -c / length, 0};
  const std::array<double, 6> far = {-s / length, c / length, 0, s / length, -c / length, 1};
  std::array<double, 36> k{};
  for (int i = 0; i < 6; ++i) {
    for (int j = 0; j < 6; ++j) {
      const double bent =
          near[i] * (4 * near[j] + 2 * far[j]) + far[i] * (2 * near[j] + 4 * far[j]);
      k[6 * i + j] = (stretch[i] * stretch[j] + bending_stiffness * bent) / length;
    }
  }
  return k;
}

VibratingFrame ito_frame() {
  constexpr Index n_columns = 3;
  constexpr Index n_nodes = 11 * n_columns;
  std::vector<MatrixEntry> stiffness;
  std::vector<MatrixEntry> mass;
  const auto join = [&](Index from, Index to, Point span) {  // the base's nodes are negative
    const std::array<double, 36> k = frame_member(span, 1e-3);
    const auto unknown = [&](int local) { return 3 * (local < 3 ? from : to) + local % 3; };
    for (int i = from < 0 ? 3 : 0; i < 6; ++i) {
      for (int j = i; j < 6; ++j) stiffness.push_back({unknown(i), unknown(j), k[6 * i + j]});
    }
  };
  for (Index node = 0; node < n_nodes; ++node) {
    join(node - n_columns, node, {0, 1});
    if (node % n_columns > 0) join(node - 1, node, {1, 0});
    for (int c = 0; c < 3; ++c) mass.push_back({3 * node + c, 3 * node + c, c < 2 ? 1 : 0.01});
  }
  return {from_upper_entries(3 * n_nodes, 3, stiffness), from_upper_entries(3 * n_nodes, 3, mass)};
}

}  // namespace perfora
