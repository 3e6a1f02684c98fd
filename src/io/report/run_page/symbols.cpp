#include "io/report/run_page/symbols.hpp"

#include <algorithm>

#include "core/error.hpp"

namespace perfora {
namespace {

// Only its direction counts. Moments and temperatures have none.
std::array<double, 3> force_at(const Load& load, const Anchor& anchor) try {
  using Vector = std::array<double, 3>;
  const Point p = anchor.at;
  return std::visit(ByKind{[&](const Pressure& own) {
                             return Vector{0, 0, -own.stress(p)};
                           },
                           [&](const Gravity& own) { return values_at(own.acceleration, p); },
                           [&](const Traction& own) { return values_at(own.stress, p); },
                           [&](const NormalTraction& own) {
                             const Point pull = own.stress(p) * anchor.outward;
                             return Vector{pull.x, pull.y, 0};
                           },
                           [&](const LineForce& own) { return values_at(own.per_length, p); },
                           [&](const TotalForce& own) { return values_at(own.force, p); },
                           [&](const PointForce& own) { return values_at(own.force, p); },
                           [](const auto&) { return Vector{}; }},
                    load.action);
} catch (const InputError&) {
  return {};  // a formula need have a value only where the analysis asks for one
}

}  // namespace

std::string strokes(Point at, Point axis, std::initializer_list<Point> points) {
  std::string path;
  for (const Point point : points) {
    const Point p = at + turned(point, axis);
    path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', p.x, p.y);
  }
  return path;
}

std::string cross_at(Point at) {
  return strokes(at, {1, 0}, {{-3.5, -3.5}, {3.5, 3.5}}) +
         strokes(at, {1, 0}, {{-3.5, 3.5}, {3.5, -3.5}});
}

std::string ring(Point at, double radius) {
  return fmt::format("M{:.1f} {:.1f}a{r:.1f} {r:.1f} 0 1 0 0 .01", at.x + radius, at.y,
                     fmt::arg("r", radius));
}

std::string mass_symbol(Point at) {
  return strokes(at, {1, 0}, {{-3, -5}, {3, -5}, {6, 5}, {-6, 5}, {-3, -5}}) +
         ring(at + Point{0, -7}, 2);
}

std::string support_symbol(const Support& support, const Anchor& anchor, Point at) {
  const bool on_edge = anchor.outward != Point{};
  const Point axis = on_edge ? flipped(anchor.outward) : Point{0, 1};
  if (support.spring != ByComponent{} && support.fix == ByComponent{})
    return strokes(at, axis,
                   {{0, 0}, {3, 0}, {5, 5}, {9, -5}, {13, 5}, {15, 0}, {18, 0}, {18, 6}, {18, -6}});
  if (support.symmetry) return ring(at + 4.5 * axis, 3.5);
  if (support.clamped && on_edge) return strokes(at, axis, {{0, 0}, {9, 7}});
  return strokes(at, axis, {{0, 0}, {11, 6}, {11, -6}, {0, 0}});
}

std::string load_symbol(const Load& load, const Anchor& anchor, Point at) {
  const auto [x, y, z] = force_at(load, anchor);
  const Point outward = flipped(anchor.outward);
  std::string path;
  if (x != 0 || y != 0) {
    const Point along = unit({x, -y});
    const double pull = dot(along, outward);
    if (load.is_bearing() && pull > -0.05) return "";
    const Point axis = load.is_bearing() ? -outward : along;
    // An arrow keeps off the metal: it ends on the edge, starts there, or lies beside it.
    const Point tip = load.is_bearing() || pull < -0.3   ? at
                      : pull > 0.3 || outward == Point{} ? at + 24 * axis
                                                         : at + 12 * axis + 19 * outward;
    path = strokes(tip, axis, {{-24, 0}, {0, 0}}) +
           strokes(tip, axis, {{-7, 3.5}, {0, 0}, {-7, -3.5}});
  }
  if (z != 0) path += ring(at, 5.5) + (z < 0 ? cross_at(at) : ring(at, 1));
  return path.empty() ? strokes(at, {1, 0}, {{5, 0}, {0, 5}, {-5, 0}, {0, -5}, {5, 0}}) : path;
}

}  // namespace perfora
