#include "plate/elements/beam.hpp"

#include <Eigen/Eigenvalues>

#include "support/testing.hpp"

namespace perfora::testing {
namespace {

Eigen::MatrixXd sum_of(const std::vector<Square>& squares) {
  Eigen::MatrixXd sum = Eigen::MatrixXd::Zero(12, 12);
  for (const Square& square : squares) {
    const auto row = Eigen::VectorXd::Map(square.row.data(), 12);
    sum += square.weight * row * row.transpose();
  }
  return sum;
}

}  // namespace

TEST_CASE("a steel rib 40 × 5 under a plate 5 thick has the values of an independent prototype") {
  for (const double angle : {0.0, 1.0}) {
    const BeamElement beam{25 * direction(angle), upside_down(raised(flat_section(40, 5), 2.5)),
                           210e3, 210e3 / 2.6, 7.85e-9};
    const Eigen::VectorXd values =
        Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(sum_of(beam.stiffness())).eigenvalues();
    const std::array expected = {6.995900e5, 7e6, 9.921171e6, 1.878947e7, 1.505031e8, 2.151660e9};
    for (int k = 0; k < 6; ++k) {
      CHECK(std::abs(values[k]) < 1e-5);
      CHECK(values[6 + k] == near(expected[k], 1e-6));
    }
    CHECK(sum_of(beam.mass(false)).trace() == near(0.03347123, 1e-6));
    CHECK(sum_of(beam.geometric_stiffness(1.0 / 25)).trace() == near(2.224446, 1e-6));
  }
}

}  // namespace perfora::testing
