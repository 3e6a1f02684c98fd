#include "plate/system/system.hpp"
#include "support/uneven_plate.hpp"

namespace perfora::testing {
namespace {

Names motions_left_by(const std::vector<Support>& supports, Fields fields) {
  const Mesh mesh = uneven_mesh();
  Model model = plain_model();
  model.supports = supports;
  const Plate plate(mesh, model);
  const Terms terms(plate, fields);
  return names_of(FreeMotions(terms).all());
}

}  // namespace

TEST_CASE("the motions that supports leave are counted and named") {
  CHECK(motions_left_by({}, {true, true}).size() == 6);
  CHECK(motions_left_by({fixing(on("left"), {u})}, only(membrane)) == Names{"slide along y"});
  CHECK(motions_left_by({fixing(at({6, 4}), {u, v})}, only(membrane)) ==
        Names{"rotate about z (rz) at (6, 4)"});
  CHECK(motions_left_by({fixing(on("left"), {w})}, only(bending)) ==
        Names{"rotate about the line along y through (0, 2)"});
  CHECK(motions_left_by({fixing(on("left"), {w, ry})}, only(bending)).empty());
}

TEST_CASE("a spring holds what a rigid support would, however soft it is beside another") {
  for (const double soft : {1e-20, 1.0}) {
    CHECK(motions_left_by({sprung(on("left"), w, soft)}, only(bending)) ==
          Names{"rotate about the line along y through (0, 2)"});
    CHECK(motions_left_by({sprung(on("left"), w, 1e12), sprung(at({6, 0}), w, soft)}, only(bending))
              .empty());
    CHECK(motions_left_by({sprung(on("half"), u, soft)}, only(membrane)) == Names{"slide along y"});
  }
}

TEST_CASE("loads must balance on a free plate, and its mean motion is taken out") {
  const Mesh mesh = uneven_mesh();
  const Model model = plain_model();
  const Plate plate(mesh, model);
  const PlateSystem system(plate, {true, true}, Pinning::pin_free_motions);
  const auto require_balance = [&](const LoadCase& loads) {
    system.free_motions().require_balance(system.actions_of(loading_of(plate, loads)).loads, "");
  };
  CHECK_NOTHROW(require_balance({"", {{NormalTraction{{1}}, on("outline")}}}));
  check_contains(message_of<NumericalError>([&] {
                   require_balance({"", {{Pressure{{1}}}}});
                 }),
                 "move along z");

  std::vector<double> moved(system.numbering().n_unknowns());
  for (const Field field : both_fields) {
    for (Index node = 0; node < plate.n_nodes(); ++node)
      system.numbering().add(moved, {node, field}, 1,
                             rigid_motion(field, {1, 2, 3}, mesh.nodes[node]));
  }
  system.free_motions().remove_from(moved);
  for (const double entry : moved) CHECK(std::abs(entry) < 1e-12);
}

}  // namespace perfora::testing
