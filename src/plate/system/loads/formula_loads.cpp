#include "plate/system/loads/formula_loads.hpp"

#include "core/error.hpp"
#include "plate/elements/parent.hpp"
#include "plate/system/kinematics.hpp"

namespace perfora {
namespace {

// Simpson's points reach the borders, so no jump can hide beside them. They stop just short, so
// that a jump along a cell's side is none of the cell's.
constexpr double inset = 1e-6;
constexpr std::array<GaussPoint, 3> simpson_rule = {
    {{inset, 1.0 / 6}, {0.5, 4.0 / 6}, {1 - inset, 1.0 / 6}}};

// The two rules' means must agree to this share of the load on the piece. So a peak is found by its
// faint tail, down to the second share of the load's scale.
constexpr double agreement = 1e-4;
constexpr double faintest = 1e-6;

// The narrowest pieces, which find a jump to a hundredth of a cell. Those of a side cost little.
constexpr double narrowest_in_cell = 1.0 / 32;
constexpr double narrowest_on_side = 1.0 / 4096;

}  // namespace

// Calls visit(natural, point, weight), where the weights add up to the piece's area or length.
template <class Rule, class Visit>
void FormulaLoad::for_points(const Square& square, const Rule& rule, const Visit& visit) const {
  for (const GaussPoint along : rule) {
    const double s = square.s + along.at * square.width;
    if (side_ != whole_cell) {
      visit(natural_on_side(cell_.n_corners, side_, s), cell_.corner[side_] + s * cell_.side(side_),
            along.weight * square.width * norm(cell_.side(side_)));
      continue;
    }
    for (const GaussPoint across : rule) {
      const double t = square.t + across.at * square.width;
      const double narrowing = cell_.n_corners == 4 ? 1 : 1 - t;
      const Natural at{s * narrowing, t};
      const ShapeValues shape = shape_at(cell_, at);
      visit(
          at, shape.point,
          along.weight * across.weight * square.width * square.width * narrowing * shape.jacobian);
    }
  }
}

double FormulaLoad::largest() const {
  double largest = 0;
  for_points({}, gauss_rule(3), [&](Natural, Point p, double) {
    for (const double component : load_(p)) largest = std::max(largest, std::abs(component));
  });
  return largest;
}

bool FormulaLoad::is_smooth(const Square& square, double scale) const {
  Triple difference{};
  double extent = 0;
  double size = faintest * scale;
  const auto add = [&](Point p, double weight) {
    const Triple load = load_(p);
    add_scaled(difference, weight, load);
    for (const double component : load) size = std::max(size, std::abs(component));
  };
  for_points(square, gauss_rule(3), [&](Natural, Point p, double weight) {
    add(p, weight);
    extent += weight;
  });
  try {
    for_points(square, simpson_rule, [&](Natural, Point p, double weight) { add(p, -weight); });
  } catch (const InputError&) {
    return true;  // a formula need have no value on a chord that lies just inside a hole
  }
  return std::ranges::all_of(
      difference, [&](double gap) { return std::abs(gap) <= agreement * size * extent; });
}

ElementVector FormulaLoad::on_corners(const Element& element, double scale) const {
  const bool on_side = side_ != whole_cell;
  ElementVector sum{};
  std::vector<Square> waiting(1);
  while (!waiting.empty()) {
    const Square square = waiting.back();
    waiting.pop_back();
    const double half = square.width / 2;
    if (half >= (on_side ? narrowest_on_side : narrowest_in_cell) && !is_smooth(square, scale)) {
      for (const double s : {square.s, square.s + half}) {
        waiting.push_back({s, square.t, half});
        if (!on_side) waiting.push_back({s, square.t + half, half});
      }
      continue;
    }
    for_points(square, gauss_rule(on_side ? 4 : 3), [&](Natural at, Point p, double weight) {
      const Interpolation n =
          on_side ? element.on_side(
                        cell_, side_,
                        nearest_fraction(cell_.corner[side_], cell_.corner[cell_.after(side_)], p))
                  : element.inside(cell_, at);
      const Triple force = load_(p);
      for (int c = 0; c < 3; ++c) {
        for (int i = 0; i < 12; ++i) sum[i] += weight * force[c] * n[c][i];
      }
    });
  }
  return sum;
}

}  // namespace perfora
