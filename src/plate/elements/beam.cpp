// With s along the beam and n = z × s, a node moves by u along s and v along n, and turns by θ
// about s, β about n and ψ about z. Δ is the second node's value less the first's, and e the
// offset.
//
//   ε = (Δu + e Δβ)/L     κ = Δβ/L     κz = Δψ/L     τ = Δθ/L
//   g  = Δw/L + mean β       δ  = 1/(1 + 12 E I /(G As L²))
//   gz = Δv/L − mean ψ       δz = 1/(1 + 12 E Iz/(G Asz L²))
//   2U = L (EA ε² + EI κ² + EIz κz² + GJ τ²) + (12 E/L)(I δ g² + Iz δz gz²)
//
// A rigid link would add −e τ to gz. On the plate that is left out, or the beam could not twist
// without straining the membrane's drilling spring, and would be a quarter too stiff in torsion.
#include "plate/elements/beam.hpp"

#include <Eigen/Core>

#include "plate/elements/parent.hpp"

namespace perfora {
namespace {

using BeamRow = Eigen::Matrix<double, 12, 1>;

ElementVector numbers_in(const BeamRow& row) {
  ElementVector numbers{};
  BeamRow::Map(numbers.data()) = row;
  return numbers;
}

// One of a node's motions in the beam's axes, at both ends.
struct AtEnds {
  AtEnds(int first_unknown, Point weights) {
    start[first_unknown] = end[6 + first_unknown] = weights.x;
    start[first_unknown + 1] = end[6 + first_unknown + 1] = weights.y;
  }

  BeamRow change() const { return end - start; }
  BeamRow at(double fraction) const { return start + fraction * change(); }

  BeamRow start = BeamRow::Zero();
  BeamRow end = BeamRow::Zero();
};

double bending_share(double young_inertia, double shear_stiffness, double length) {
  return 1 / (1 + 12 * young_inertia / (shear_stiffness * length * length));
}

struct BeamRows {
  explicit BeamRows(const BeamElement& beam)
      : length(norm(beam.chord)),
        u(0, unit(beam.chord)),
        v(0, left_of(unit(beam.chord))),
        psi(2, {1, 0}),
        w(3, {1, 0}),
        theta(4, unit(beam.chord)),
        beta(4, left_of(unit(beam.chord))),
        delta(bending_share(beam.young * beam.section.inertia,
                            beam.shear_modulus * beam.section.shear_area, length)),
        delta_z(bending_share(beam.young * beam.section.lateral_inertia,
                              beam.shear_modulus * beam.section.lateral_shear_area, length)),
        twist(theta.change() / length),
        g(w.change() / length + beta.at(0.5)),
        g_z(v.change() / length - psi.at(0.5)) {
    if (beam.bridges) g_z -= beam.section.shear_centre * twist;
  }

  double length;
  AtEnds u, v, psi, w, theta, beta;
  double delta;
  double delta_z;
  BeamRow twist;
  BeamRow g;
  BeamRow g_z;
};

}  // namespace

BeamStrains BeamElement::strains(double fraction) const {
  const BeamRows r(*this);
  const double odd = 6 * (1 - 2 * fraction);
  return {numbers_in((r.u.change() + section.offset * r.beta.change()) / r.length),
          numbers_in((r.beta.change() - odd * r.delta * r.g) / r.length),
          numbers_in((r.psi.change() + odd * r.delta_z * r.g_z) / r.length), numbers_in(r.twist)};
}

std::vector<Square> BeamElement::stiffness() const {
  const BeamRows r(*this);
  const BeamStrains mean = strains();
  return {{r.length * young * section.area, mean.axial},
          {r.length * young * section.inertia, mean.curvature},
          {r.length * young * section.lateral_inertia, mean.lateral_curvature},
          {r.length * shear_modulus * section.torsion, mean.twist},
          {12 * young / r.length * section.inertia * r.delta, numbers_in(r.g)},
          {12 * young / r.length * section.lateral_inertia * r.delta_z, numbers_in(r.g_z)}};
}

// ρ ∫ A (w² + uc² + vc²) + I β² + (I + Iz) θ² ds, where uc and vc are the centroid's. w and β are
// those of a plate element's side. Lumping takes the integrand at the two ends.
std::vector<Square> BeamElement::mass(bool lumped) const {
  constexpr std::array<GaussPoint, 2> ends = {{{0, 0.5}, {1, 0.5}}};
  const BeamRows r(*this);
  const double e = section.offset;
  std::vector<Square> squares;
  for (const GaussPoint point : lumped ? std::span<const GaussPoint>(ends) : gauss_rule(4)) {
    const double s = point.at;
    const double bubble = s * (1 - s);
    const auto add = [&](double inertia, const BeamRow& row) {
      squares.push_back({density * inertia * point.weight * r.length, numbers_in(row)});
    };
    add(section.area,
        r.w.at(s) + bubble * r.length * (r.beta.change() / 2 - r.delta * (1 - 2 * s) * r.g));
    add(section.area, r.u.at(s) + e * r.beta.at(s));
    add(section.area, r.v.at(s) - e * r.theta.at(s));
    add(section.inertia, r.beta.at(s) - 6 * bubble * r.delta * r.g);
    add(section.inertia + section.lateral_inertia, r.theta.at(s));
  }
  return squares;
}

// N L times the mean square of the fibres' slopes. Beside the plate the foot cannot move sideways,
// so only the twist moves the centroid that way.
std::vector<Square> BeamElement::geometric_stiffness(double axial_force) const {
  const BeamRows r(*this);
  const double e = section.offset;
  std::vector<Square> squares;
  const auto add = [&](double share, const BeamRow& row) {
    squares.push_back({axial_force * r.length * share, numbers_in(row)});
  };
  add(1, r.w.change() / r.length);
  add(1.0 / 12, r.beta.change());
  add(1.0 / 5, r.delta * r.g);
  add((section.inertia + section.lateral_inertia) / section.area, r.twist);
  if (bridges) {
    add(1, r.v.change() / r.length - e * r.twist);
    add(1.0 / 12, r.psi.change());
    add(1.0 / 5, r.delta_z * r.g_z);
  } else {
    add(e * e, r.twist);
  }
  return squares;
}

ElementVector BeamElement::heat_load(double free_strain) const {
  ElementVector load = strains().axial;
  for (double& entry : load) entry *= young * section.area * free_strain * norm(chord);
  return load;
}

double BeamElement::warping_stiffness() const {
  const double arm = bridges ? 0 : section.shear_centre;
  return young * (section.warping + section.lateral_inertia * arm * arm);
}

}  // namespace perfora
