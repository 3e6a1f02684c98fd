#include <Eigen/Eigenvalues>
#include <random>

#include "plate/elements/integrals.hpp"
#include "plate/elements/parent.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

ElementCell cell_of(const std::vector<Point>& corners, const Section& section) {
  ElementCell cell{static_cast<int>(corners.size()), {}, section};
  std::ranges::copy(corners, cell.corner.begin());
  cell.side_shear.fill(section.rigidity() * section.shear_compliance());
  return cell;
}

Eigen::MatrixXd dense(const ElementCell& cell, const ElementMatrix& matrix) {
  return Eigen::MatrixXd::NullaryExpr(3 * cell.n_corners, 3 * cell.n_corners,
                                      [&](Eigen::Index i, Eigen::Index j) { return matrix[i][j]; });
}

Eigen::VectorXd spectrum(const Element& element, const ElementCell& cell) {
  return Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(dense(cell, element.stiffness(cell)),
                                                        Eigen::EigenvaluesOnly)
      .eigenvalues();
}

// The expected values come from an independent prototype, to six or seven digits.
void check_spectrum(const Element& element, const ElementCell& cell,
                    const std::vector<double>& expected) {
  const Eigen::VectorXd values = spectrum(element, cell);
  CHECK(values.head(3).cwiseAbs().maxCoeff() < 1e-12 * values.maxCoeff());
  for (std::size_t k = 0; k < expected.size(); ++k) CHECK(values[3 + k] == near(expected[k], 4e-6));
}

const std::vector<Point> quadrilateral = {{0, 0}, {2, 0.2}, {1.7, 1.5}, {0.3, 1}};

}  // namespace

TEST_CASE("the membrane elements give the check values") {
  const Section section{0.5, 1000, 0.25};
  ElementCell quad = cell_of(quadrilateral, section);
  ElementCell triangle = cell_of({{0, 0}, {2, 0.2}, {0.6, 1.4}}, section);
  check_spectrum(
      membrane_element(), quad,
      {1.854962, 11.14830, 12.87254, 25.87119, 182.4720, 258.7530, 333.3583, 465.4754, 945.6175});
  check_spectrum(membrane_element(), triangle,
                 {1.715377, 11.81442, 29.30402, 323.2555, 411.1328, 708.6220});
  quad.straight[0] = triangle.straight[0] = true;
  CHECK(spectrum(membrane_element(), quad).sum() == near(2182.463, 1e-6));
  CHECK(spectrum(membrane_element(), triangle).sum() == near(1472.670, 1e-6));
}

TEST_CASE("the plate elements give the check values") {
  const auto check = [](int n_corners, bool mindlin, const std::vector<double>& values, double mass,
                        double geometric) {
    const ElementCell cell = cell_of({quadrilateral.begin(), quadrilateral.begin() + n_corners},
                                     {0.2, 1365, 0.3, 1, 0, mindlin});
    check_spectrum(plate_element(), cell, values);
    CHECK(dense(cell, plate_element().mass(cell, false)).trace() == near(mass, 4e-6));
    CHECK(dense(cell, geometric_stiffness(cell, {1, 0, 0})).trace() == near(geometric, 5e-6));
  };
  check(4, true,
        {0.413235, 0.522908, 0.540039, 0.653930, 0.755604, 1.68980, 4.48997, 11.4354, 24.5133},
        0.237689, 1.69803);
  check(4, false,
        {0.412549, 0.520533, 0.626008, 0.694977, 0.819022, 1.69844, 4.72382, 12.9769, 28.7891},
        0.238740, 1.74025);
  check(3, true, {0.328157, 0.372993, 0.683186, 1.54832, 3.81446, 27.3292}, 0.176719, 1.16784);
  check(3, false, {0.327102, 0.381769, 0.735100, 1.55063, 3.99751, 31.8375}, 0.176694, 1.18125);
}

TEST_CASE("any convex cell has three rigid modes, its whole mass, and no favoured axes or corner") {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> uniform;
  for (int trial = 0; trial < 400; ++trial) {
    const int n = 3 + trial % 2;
    const double flatness = 0.1 + uniform(random);
    std::vector<Point> corners;
    for (int k = 0; k < n; ++k) {
      const Point on_circle = direction(2 * pi * (k + 0.8 * uniform(random)) / n);
      corners.push_back({on_circle.x, flatness * on_circle.y});
    }
    ElementCell cell =
        cell_of(corners, {0.01 + uniform(random), 1, 0.45 * uniform(random), 2, 0, trial % 4 < 2});
    for (bool& straight : cell.straight) straight = uniform(random) < 0.3;
    ElementCell moved = cell;
    const Point axis = direction(2 * pi * uniform(random));
    for (int k = 0; k < n; ++k) {
      moved.corner[k] = Point{30, -70} + turned(cell.corner[cell.after(k)], axis);
      moved.straight[k] = cell.straight[cell.after(k)];
    }
    for (const Element* element : {&membrane_element(), &plate_element()}) {
      const Eigen::VectorXd values = spectrum(*element, cell);
      CHECK(std::max(-values[0], values[2]) < 1e-12 * values.maxCoeff());
      CHECK(values[3] > 1e-9 * values.maxCoeff());
      CHECK((spectrum(*element, moved) - values).norm() < 1e-10 * values.norm());
      for (const bool lumped : {false, true}) {
        const auto first = Eigen::seqN(0, n, 3);  // u, or w
        CHECK(dense(cell, element->mass(cell, lumped))(first, first).sum() ==
              near(2 * cell.section.thickness * area_of(cell), 1e-12));
      }
    }
  }
}

TEST_CASE("a uniform load on a side gives a beam's end forces and moments") {
  const ElementCell cell = cell_of({{0, 0}, {2, 0}, {2, 1}, {0, 1}}, {0.1, 1, 0.3});
  const ElementVector outward = side_load(membrane_element(), cell, 0, [](Point) {
    return Triple{0, -3, 0};
  });
  CHECK(outward[1] == near(-3, 1e-14));
  CHECK(outward[5] == near(1, 1e-14));
  const ElementVector upward = side_load(plate_element(), cell, 0, [](Point) {
    return Triple{3, 0, 0};
  });
  CHECK(upward[0] == near(3, 1e-14));
  CHECK(upward[2] == near(-1, 1e-14));
}

}  // namespace perfora::testing
