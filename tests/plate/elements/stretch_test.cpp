#include "plate/elements/stretch.hpp"

#include "support/testing.hpp"

namespace perfora::testing {

TEST_CASE("one cell's stretching has the values of an independent prototype") {
  struct Known {
    int n_corners;
    bool mindlin;
    double energy, energy_without_bows, first_of_bending, first_of_membrane;
  };
  const std::array<Known, 4> known = {{{4, false, 1.128553, 1.046433, 0.895235, -2.532415},
                                       {4, true, 0.922196, 0.844677, 0.857119, -2.281338},
                                       {3, false, 2.243408, 1.991289, -2.040415, -10.039279},
                                       {3, true, 2.020974, 1.765811, -1.976253, -9.658228}}};
  for (const Known& own : known) {
    ElementCell cell{own.n_corners, {{{0, 0}, {2, 0.2}, {1.7, 1.5}, {0.3, 1}}}};
    cell.section = {0.5, 1000, 0.25};
    cell.section.shear_flexible = own.mindlin;
    cell.side_shear.fill(cell.section.rigidity() * cell.section.shear_compliance());
    Unknowns d{0, 0.1, -0.2, 0.3, 0, 0.1, -0.1, 0.2, 0, 0.2, -0.1, 0.3};
    d.tail(12 - 3 * own.n_corners).setZero();
    for (const bool bows : {true, false}) {
      const StretchMatrices matrices = stretch_of_cell(cell, {bows, bows, bows, bows});
      const Stretch stretch(matrices);
      const Slopes a = stretch.slopes(d);
      const Strains strains = stretch.product(a, a) / 2;
      CHECK(strains.squaredNorm() / 2 == near(bows ? own.energy : own.energy_without_bows, 2e-6));
      if (!bows) continue;
      CHECK(stretch.pull(stretch.forces(strains), a)[0] == near(own.first_of_bending, 5e-6));
      CHECK(stretch.membrane_forces(strains)[0] == near(own.first_of_membrane, 2e-6));
    }
  }
}

}  // namespace perfora::testing
