#include "plate/stress/peaks.hpp"

#include "support/uneven_plate.hpp"

namespace perfora::testing {

TEST_CASE("a stress that is no number is refused, not passed over") {
  const Mesh mesh = uneven_mesh();
  const Model model = plain_model();
  const Plate plate(mesh, model);
  const Sites sites(plate);
  PlateState state;
  state.shear.resize(sites.count());
  for (const Field field : both_fields) {
    state.displacement[field].resize(3 * mesh.nodes.size());
    state.stress[field].resize(sites.count());
  }
  state.stress[membrane][7] = {2, 0, 0};
  StaticResult result;
  find_peaks(plate, sites, state, result);
  CHECK(result.von_mises.value == 2);
  CHECK(result.von_mises.at == mesh.nodes[7]);

  state.stress[bending][9][1] = std::nan("");
  check_contains(message_of<NumericalError>([&] { find_peaks(plate, sites, state, result); }),
                 "not a finite number");
}

}  // namespace perfora::testing
