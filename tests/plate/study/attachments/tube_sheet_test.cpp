// A tube sheet with every tube as a spring, against a disc of the pattern's effective constants on
// an elastic foundation, inside a solid ring that is clamped. Both are thin plates.
#include <Eigen/LU>
#include <complex>

#include "plate/study/steel.hpp"

namespace perfora::testing {
namespace {

// A deflection's value, slope, Laplacian, and the Laplacian's slope, at some radius.
using Radial = Eigen::Vector4d;
using Six = Eigen::Matrix<double, 6, 1>;

struct Bending {
  double rigidity = 0;
  double poisson = 0;

  // What two rings share at their border: deflection, slope, radial moment and shear force.
  Eigen::Vector4d shared(const Radial& f, double r) const {
    return {f[0], f[1], rigidity * (f[2] - (1 - poisson) * f[1] / r), rigidity * f[3]};
  }
};

// Kelvin's ber(r/l) and bei(r/l), as the parts of a series whose Laplacian is i/l² times itself.
std::array<Radial, 2> kelvin(double r, double l) {
  const std::complex<double> factor(0, 1 / (l * l));
  std::complex<double> term = 1;
  std::complex<double> value = 1;
  std::complex<double> slope = 0;
  for (int k = 1; k < 40; ++k) {
    term *= factor * (r * r / (4 * k * k));
    value += term;
    slope += 2 * k / r * term;
  }
  const Eigen::Vector4cd all(value, slope, factor * value, factor * slope);
  return {all.real(), all.imag()};
}

// 1, r², ln r and r² ln r; then the deflection under a pressure equal to the rigidity.
std::array<Radial, 5> ring_solutions(double r) {
  const double ln = std::log(r);
  return {Radial(1, 0, 0, 0), Radial(r * r, 2 * r, 4, 0), Radial(ln, 1 / r, 0, 0),
          Radial(r * r * ln, r * (2 * ln + 1), 4 * (ln + 1), 4 / r),
          Radial(std::pow(r, 4) / 64, std::pow(r, 3) / 16, r * r / 4, r / 2)};
}

struct UnderUnitPressure {
  double centre_deflection = 0;
  double foundation_force = 0;
};

// The foundation has the modulus k out to the radius a, and the clamp is at b.
UnderUnitPressure stayed_disc(Bending core, Bending rim, double k, double a, double b) {
  const std::array inside = kelvin(a, std::pow(core.rigidity / k, 0.25));
  const auto of_ring = [&](int j) {
    Six column;
    column << rim.shared(ring_solutions(a)[j], a), ring_solutions(b)[j].head<2>();
    return column;
  };
  Eigen::Matrix<double, 6, 6> conditions = Eigen::Matrix<double, 6, 6>::Zero();
  for (int j = 0; j < 2; ++j) conditions.col(j).head<4>() = core.shared(inside[j], a);
  for (int j = 0; j < 4; ++j) conditions.col(2 + j) = -of_ring(j);
  Six known = of_ring(4) / rim.rigidity;
  known[0] -= 1 / k;
  const Six amounts = conditions.inverse() * known;
  const double shear = core.rigidity * (amounts[0] * inside[0][3] + amounts[1] * inside[1][3]);
  return {1 / k + amounts[0], pi * a * a - 2 * pi * a * shear};
}

}  // namespace

TEST_CASE("a fixed tube sheet bends as a disc on an elastic foundation") {
  constexpr double pitch = 32;
  constexpr double tube = 2000;  // its stiffness
  const Names sheet = {"units=N-mm", "material=steel", "thickness=20", "theory=kirchhoff"};
  const Run cell = solve(
      sheet +
      Names{"geometry=null",
            R"(analysis={"type": "cell", "layout": "triangular", "pitch": 32, "diameter": 20})"});
  const Run run = solve(
      sheet +
      Names{
          "geometry.outline=" + circle(560),
          R"(geometry.clip={"corner": [0, 0], "size": [280, 280]})",
          R"(geometry.holes.0={"name": "tubes", "shape": "circle", "center": [0, 0], "diameter": 20,
               "pattern": {"kind": "fill", "layout": "triangular", "pitch": 32, "margin": 40}})",
          fmt::format(R"(supports.0={{"on": "tubes", "per": "hole", "spring": {{"w": {}}}}})",
                      tube),
          R"(supports.1={"on": "outline", "type": "clamped"})",
          R"(supports.2={"on": "cuts", "type": "symmetry"})",
          R"(loads.0={"pressure": 1, "plugged": true})"});

  double n_tubes = 0;
  for (const Opening& hole : run.mesh.parts.openings) n_tubes += 4 * hole.modelled_share;
  const double area_a_tube = pitch * pitch * std::sqrt(3.0) / 2;
  const EffectiveConstants effective = cell.effective.value()[bending];
  const Section core{20, 210e3 * effective.young_ratio, effective.poisson};
  const UnderUnitPressure truth =
      stayed_disc({core.rigidity(), core.poisson}, {Section{20, 210e3, 0.3}.rigidity(), 0.3},
                  tube / area_a_tube, std::sqrt(n_tubes * area_a_tube / pi), 280);

  const StaticResult& result = first_case(run);
  const double on_tubes = result.supports.at(0).value.force[2];
  check_against("Fixed tube sheet: deflection", deflection(run), truth.centre_deflection, 0.01);
  check_against("The same: force on the tubes", 4 * on_tubes, truth.foundation_force, 0.01);
  double sum = 0;
  for (const Resultant& hole : result.on_openings) sum += hole.force[2];
  CHECK(sum == near(on_tubes, 1e-9));
}

}  // namespace perfora::testing
