#include "plate/system/terms/terms.hpp"

#include "support/systems.hpp"
#include "support/uneven_plate.hpp"

namespace perfora::testing {

TEST_CASE("a system of both fields is the two systems of one, and its internal forces are K x") {
  const Mesh mesh = uneven_mesh();
  Model model = plain_model();
  model.supports = {sprung(on("top"), w, 7), sprung(on("half"), v, 5), sprung(at({0, 0}), rx, 3),
                    sprung(on("right"), un, 11)};
  model.masses = {{at({4.5, 1.5}), 10}};
  const Plate plate(mesh, model);
  const Terms both(plate, {true, true});
  const std::vector<double> x = random_numbers(3 * both.numbering().n_blocks(), 1);
  const auto check_equal = [](In a, In b) {
    for (std::size_t k = 0; k < a.size(); ++k) CHECK(a[k] == doctest::Approx(b[k]).epsilon(1e-10));
  };
  for (const Property property : {Property::stiffness, Property::mass, Property::lumped_mass}) {
    std::vector<double> product(x.size());
    multiply(both.assemble(property), x, product);
    if (property == Property::stiffness) check_equal(both.internal_forces(x), product);
    for (const Field field : both_fields) {
      std::vector<double> own(x.size() / 2);
      multiply(Terms(plate, only(field)).assemble(property), both.numbering().part(x, field), own);
      check_equal(own, both.numbering().part(product, field));
    }
  }
}

}  // namespace perfora::testing
