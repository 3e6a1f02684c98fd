// Stresses from displacements that are given, with no solve.
#include "plate/stress/recovery.hpp"

#include "support/uneven_plate.hpp"

namespace perfora::testing {
namespace {

// The stresses at the sites, for a strain (εxx, εyy, γxy) or in bending a curvature.
std::vector<Triple> recovered(Field field, const Triple& strain, const LoadCase& loads) {
  const Mesh mesh = uneven_mesh();
  const Model model = plain_model();
  const Plate plate(mesh, model);
  const Sites sites(plate);
  PlateState state;
  for (const Point p : mesh.nodes) {
    const Point d{strain[0] * p.x + strain[2] / 2 * p.y, strain[1] * p.y + strain[2] / 2 * p.x};
    const Triple unknowns =
        field == membrane ? Triple{d.x, d.y, 0} : Triple{-dot(d, p) / 2, -d.y, d.x};
    state.displacement[field].insert(state.displacement[field].end(), unknowns.begin(),
                                     unknowns.end());
  }
  state.stress[field].resize(sites.count());
  const FieldSupports supports = supports_of(plate, field);
  const Loading loading = loading_of(plate, loads);
  average_stresses(plate, sites, field, supports, loading, state);
  fit_edge_stresses(plate, sites, field, supports, loading, state);
  return state.stress[field];
}

void check_everywhere(const std::vector<Triple>& stresses, const Triple& expected) {
  for (const Triple& stress : stresses) {
    for (int c = 0; c < 3; ++c) CHECK(stress[c] == doctest::Approx(expected[c]).epsilon(1e-9));
  }
}

}  // namespace

TEST_CASE("an even stress or moment is recovered exactly, inside and on the edges") {
  const Place ends{"item", {"left", "right"}};
  check_everywhere(recovered(membrane, {0.004, -0.001, 0}, {"", {{NormalTraction{{4}}, ends}}}),
                   {4, 0, 0});
  const double moment = 1000 * 0.125 / 12 * 0.004;
  check_everywhere(recovered(bending, {0.004, -0.001, 0}, {"", {{EdgeMoment{{moment}}, ends}}}),
                   {moment, 0, 0});
}

TEST_CASE("a free expansion leaves no stress") {
  const LoadCase heat{"", {{Temperature{{10}, {5}}}}};
  check_everywhere(recovered(membrane, {0.1, 0.1, 0}, heat), {});
  check_everywhere(recovered(bending, {0.1, 0.1, 0}, heat), {});
}

TEST_CASE("equivalent stresses, and the worse face") {
  CHECK(von_mises({0, 0, 1}) == near(std::sqrt(3), 1e-15));
  CHECK(tresca({3, 1, 0}) == 3);
  CHECK(tresca({3, -1, 0}) == 4);
  const FaceStress face = worse_face(von_mises, {1, 0, 0}, {-1, 0, 0}, 2);
  CHECK(face.value == 2.5);
  CHECK(!face.on_top);
}

}  // namespace perfora::testing
