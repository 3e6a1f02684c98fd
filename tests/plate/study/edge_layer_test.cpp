// Mindlin's boundary layer on free edges, against closed forms.
#include <Eigen/LU>

#include "plate/study/solving.hpp"

namespace perfora::testing {
namespace {

// Reissner's hole of radius 1 in a wide plate, under mxx = 1 and myy = −1. The slopes are the
// gradient of (A r² + B + C/r²) cos 2θ, and the curl of E K₂(λr) sin 2θ.
class TwistedHole {
 public:
  explicit TwistedHole(double thickness) : decay_(std::sqrt(10.0) / thickness) {
    const Terms at_edge = terms_at(1);
    const double far = 1 / (2 * (1 - poisson));
    const Eigen::Vector3d rest =
        at_edge.block<3, 3>(0, 1).inverse() * (-far * at_edge.block<3, 1>(0, 0));
    amounts_ << far, rest;
  }

  // The highest von Mises moment. It lies where either cos 2θ or sin 2θ is 1.
  double peak() const {
    double peak = 0;
    for (int step = 0; step < 200; ++step) {
      const Eigen::Vector4d m = terms_at(1 + step / (20 * decay_)) * amounts_;
      peak = std::max({peak, std::sqrt(m[0] * m[0] - m[0] * m[3] + m[3] * m[3]),
                       std::sqrt(3) * std::abs(m[1])});
    }
    return peak;
  }

 private:
  static constexpr double poisson = 0.3;
  using Terms = Eigen::Matrix4d;  // m_rr, m_rθ, q_r and m_θθ, for each of A, B, C and E

  Terms terms_at(double r) const {
    const auto bessel = [&](int n) {
      return std::cyl_bessel_k(n, decay_ * r) / std::cyl_bessel_k(2, decay_);
    };
    const double g = bessel(2);
    const double slope = -decay_ * (bessel(1) + bessel(3)) / 2;
    const double d = 1 - poisson;
    const double r2 = r * r;
    Terms terms;
    terms.row(0) << 2 * d, -4 * poisson / r2, 6 * d / (r2 * r2), -2 * d * (slope / r - g / r2);
    terms.row(1) << -2 * d, 2 * d / r2, 6 * d / (r2 * r2),
        d * (decay_ * decay_ * g / 2 - slope / r + 4 * g / r2);
    terms.row(2) << 0, 8 / (r2 * r), 0, -d * decay_ * decay_ * g / r;
    terms.row(3) = -terms.row(0);
    terms(3, 1) -= 4 * (1 + poisson) / r2;
    return terms;
  }

  double decay_;
  Eigen::Vector4d amounts_;
};

}  // namespace

TEST_CASE("the peak at a twisted hole is found at every thickness, on its edge or behind it") {
  for (const double slenderness : {3, 5, 8, 12, 20, 30, 40, 60, 100, 300}) {
    const double thickness = 2 / slenderness;
    const double moment = 1e-9 * thickness * thickness;
    const Names quarter = {
        "geometry.outline=" + rectangle(200, 200),
        "geometry.holes.0=" + circle(2),
        R"(geometry.clip={"corner": [0, 0], "size": [200, 200]})",
        fmt::format("thickness={}", thickness),
        R"(supports.0={"on": "cuts", "type": "symmetry"})",
        fmt::format(R"(loads.0={{"on": "right", "bending_moment": {}}})", moment),
        fmt::format(R"(loads.1={{"on": "top", "bending_moment": {}}})", -moment)};
    const auto factor = [](const Run& run) {
      CHECK(first_case(run).von_mises.value == near(hole_peak(run), 0.01));
      return hole_peak(run) / 6e-9;
    };
    verify(fmt::format("Reissner: twisting, d/t = {}", slenderness), quarter, factor,
           TwistedHole(thickness).peak(), 0.01);
  }
}

TEST_CASE("a strip of any thickness twists as Saint-Venant says") {
  for (const double slenderness : {40, 60, 100, 150, 300}) {
    const double thickness = 1 / slenderness;
    const Run run =
        solve({"geometry.outline=" + rectangle(5, 1), fmt::format("thickness={}", thickness),
               R"(loads.0={"on": ["left", "right"], "line_force": [0, 0, {"expr": "1e-6*x*y"}]})",
               R"(probes={"a": [-1, 0], "b": [1, 0]})"});
    const double twist =
        (probe(run, 1).displacement[bending][1] - probe(run, 0).displacement[bending][1]) / 2;
    const double stiffness = 1000 / 2.6 * std::pow(thickness, 3) / 3 * (1 - 0.63 * thickness);
    CHECK(twist == near(2.5e-6 / 12 / stiffness, 0.005));
  }
}

}  // namespace perfora::testing
