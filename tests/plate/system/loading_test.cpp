// Each kind of load against its force and moment by statics.
#include "plate/system/loads/nodal_loads.hpp"
#include "support/uneven_plate.hpp"

namespace perfora::testing {
namespace {

// Fx, Fy, Fz, and Mx, My, Mz about the origin.
void check_resultant(const Load& load, const std::array<double, 6>& expected,
                     const Model& model = plain_model()) {
  const Mesh mesh = uneven_mesh();
  const Plate plate(mesh, model);
  const Terms terms(plate, {true, true});
  const LoadCase load_case{"", {load}};
  const std::vector<double> loads = nodal_loads(terms, loading_of(plate, load_case));
  Triple force{};
  Triple moment{};
  for (Index block = 0; block < terms.numbering().n_blocks(); ++block) {
    const Slot slot = terms.numbering().slot(block);
    const Triple own =
        resultant_of(slot.field, terms.numbering().get(loads, slot), mesh.nodes[slot.node]);
    add_scaled(force, 1, translation_of(slot.field, own));
    add_scaled(moment, 1, rotation_of(slot.field, own));
  }
  for (int c = 0; c < 3; ++c) {
    CHECK(force[c] == doctest::Approx(expected[c]).epsilon(1e-11));
    CHECK(moment[c] == doctest::Approx(expected[3 + c]).epsilon(1e-11));
  }
}

Magnitudes vector_of(double x, double y, double z) { return {{{x}, {y}, {z}}}; }

}  // namespace

TEST_CASE("loads on areas") {
  check_resultant({Pressure{{2}}}, {0, 0, -48, -96, 144, 0});
  check_resultant({Pressure{{2}}, on("half"), 0.5}, {0, 0, -12, -24, 18, 0});
  check_resultant({Pressure{{0, [](Point p) { return p.x; }}}}, {0, 0, -72, -144, 288, 0});
  check_resultant({Gravity{vector_of(1, 0, -1)}}, {24, 0, -24, -48, 72, -48});
  check_resultant({Temperature{{10}, {5}}, on("half")}, {});
}

TEST_CASE("loads on edges and at points") {
  check_resultant({Traction{vector_of(1, 2, 0)}, on("right")}, {2, 4, 0, 0, 0, 20});
  check_resultant({NormalTraction{{3}}, on("top")}, {0, 9, 0, 0, 0, 27});
  check_resultant({LineForce{vector_of(0, 0, 1)}, on("top")}, {0, 0, 6, 24, -18, 0});
  check_resultant({TotalForce{vector_of(8, 0, 4)}, on("right")}, {8, 0, 4, 8, -24, -16});
  check_resultant({EdgeMoment{{1}}, on("right")}, {0, 0, 0, 0, 4, 0});
  check_resultant({PointForce{vector_of(1, 0, 2), vector_of(1, 1, 1)}, at({2.5, 1.5})},
                  {1, 0, 2, 4, -4, -0.5});
}

TEST_CASE("masses have weight where they stand") {
  Model model = plain_model();
  model.masses = {{at({4.5, 1.5}), 10}, {on("top"), 6}, {on("half"), 0.5, true}};
  check_resultant({Gravity{vector_of(0, 1, 1)}}, {0, 46, 46, 48 + 15 + 24 + 12, -144, 144}, model);
  check_resultant({Gravity{vector_of(0, 0, 1)}, on("half")}, {0, 0, 21, 48, -31.5, 0}, model);
  const Mesh mesh = uneven_mesh();
  CHECK(*total_mass(Plate(mesh, model)) == near(46, 1e-12));
}

}  // namespace perfora::testing
