#include "shape/geometry/curve.hpp"

namespace perfora {
namespace {

double angle_at(const Arc& arc, double s) { return std::lerp(arc.first_angle, arc.last_angle, s); }

Point point_at_angle(const Arc& arc, double angle) {
  return arc.center + std::cos(angle) * arc.a + std::sin(angle) * arc.b;
}

// Where f changes sign between low and high.
template <class Function>
double bisect(const Function& f, double low, double high) {
  const bool rising = f(low) < 0;
  for (int step = 0; step < 52; ++step) {
    const double middle = (low + high) / 2;
    ((f(middle) < 0) == rising ? low : high) = middle;
  }
  return (low + high) / 2;
}

// 0, then each s at which `slope` changes sign, then 1.
template <class Function>
std::vector<double> turning_points(const Function& slope) {
  constexpr int n_steps = 12;
  std::vector<double> points{0};
  bool was_negative = slope(0.0) < 0;
  for (int k = 1; k <= n_steps; ++k) {
    const double s = 1.0 * k / n_steps;
    const bool negative = slope(s) < 0;
    if (negative != was_negative) points.push_back(bisect(slope, s - 1.0 / n_steps, s));
    was_negative = negative;
  }
  points.push_back(1);
  return points;
}

// A function that is zero on the whole line or ellipse of a curve, and has a sign on each side.
struct Level {
  double value;
  Point gradient;

  bool is_within(double tolerance) const { return std::abs(value) <= tolerance * norm(gradient); }
};

Level level_at(const Curve& curve, Point p) {
  if (!curve.arc)
    return {cross(curve.to - curve.from, p - curve.from), left_of(curve.to - curve.from)};
  const Arc& arc = *curve.arc;
  const Point q = arc.normalized(p);
  return {(dot(q, q) - 1) / 2, q.x / dot(arc.a, arc.a) * arc.a + q.y / dot(arc.b, arc.b) * arc.b};
}

}  // namespace

Curve curve_of(const Arc& arc) {
  return {point_at_angle(arc, arc.first_angle), point_at_angle(arc, arc.last_angle), arc};
}

Point Curve::at(double s) const {
  if (s == 0 || s == 1) return s == 0 ? from : to;
  return arc ? point_at_angle(*arc, angle_at(*arc, s)) : between(from, to, s);
}

Point Curve::velocity(double s) const {
  if (!arc) return to - from;
  const double angle = angle_at(*arc, s);
  return (arc->last_angle - arc->first_angle) *
         (std::cos(angle) * arc->b - std::sin(angle) * arc->a);
}

double Curve::curvature(double s) const {
  if (!arc) return 0;
  return cross(arc->a, arc->b) *
         std::pow((arc->last_angle - arc->first_angle) / norm(velocity(s)), 3);
}

Curve Curve::part(double s0, double s1) const {
  Curve piece{at(s0), at(s1), arc};
  if (arc) piece.arc = Arc{arc->center, arc->a, arc->b, angle_at(*arc, s0), angle_at(*arc, s1)};
  return piece;
}

Box Curve::box() const {
  Box box{from, from};
  box.add(to);
  if (arc) {  // it lies in the triangle of its chord and its end tangents
    box.add(between(arc->center, at(0.5), 1 / std::cos((arc->last_angle - arc->first_angle) / 2)));
  }
  return box;
}

double Curve::nearest(Point p) const {
  if (!arc) return nearest_fraction(from, to, p);
  if (std::abs(dot(arc->a, arc->a) / dot(arc->b, arc->b) - 1) < 1e-12) {
    const double past_middle = angle_between(direction(angle_at(*arc, 0.5)), arc->normalized(p));
    return std::clamp(0.5 + past_middle / (arc->last_angle - arc->first_angle), 0.0, 1.0);
  }
  return std::ranges::min(turning_points([&](double s) { return dot(at(s) - p, velocity(s)); }), {},
                          [&](double s) { return distance(at(s), p); });
}

double Curve::swept_area(Point p) const {
  const double triangle = cross(from - p, to - p) / 2;
  if (!arc) return triangle;
  const double sweep = arc->last_angle - arc->first_angle;
  return triangle + cross(arc->a, arc->b) * (sweep - std::sin(sweep)) / 2;
}

double Curve::swept_angle(Point p) const {
  const double angle = angle_between(from - p, to - p);
  if (!arc || norm(arc->normalized(p)) >= 1) return angle;
  // Seen from inside its ellipse, an arc always goes round in its own sense.
  const double sense = cross(arc->a, arc->b) * (arc->last_angle - arc->first_angle);
  return angle * sense < 0 && std::abs(angle) > 1 ? angle + std::copysign(2 * pi, sense) : angle;
}

std::vector<double> meetings(const Curve& curve, const Curve& other, double tolerance) {
  std::vector<double> found;
  const auto is_clear_of = [&](const Curve& small, const Curve& large) {
    return large.distance_to(small.at(0.5)) > distance(small.from, small.to) + tolerance;
  };
  if (is_clear_of(curve, other) || is_clear_of(other, curve)) return found;
  for (const Point end : {other.from, other.to}) {
    if (curve.distance_to(end) <= tolerance) found.push_back(curve.nearest(end));
  }

  const auto level = [&](double s) { return level_at(other, curve.at(s)); };
  const auto touches = [&](double s) { return level(s).is_within(tolerance); };
  const auto keep_if_on_other = [&](double s) {
    if (other.distance_to(curve.at(s)) <= tolerance) found.push_back(s);
  };
  const bool run_together = touches(0) && touches(0.3) && touches(0.7) && touches(1);
  // The level is monotone between its turning points, so each stretch has one root at most.
  const std::vector<double> stops =
      run_together
          ? std::vector<double>{0, 1}
          : turning_points([&](double s) { return dot(level(s).gradient, curve.velocity(s)); });
  for (std::size_t k = 0; k < stops.size(); ++k) {
    if (touches(stops[k])) {
      keep_if_on_other(stops[k]);
    } else if (k > 0 && !touches(stops[k - 1]) &&
               (level(stops[k - 1]).value < 0) != (level(stops[k]).value < 0)) {
      keep_if_on_other(bisect([&](double s) { return level(s).value; }, stops[k - 1], stops[k]));
    }
  }
  return found;
}

Curve shortest_link(const Curve& first, const Curve& second) {
  const auto link_at = [&](double s) {
    return Curve{first.at(s), second.at(second.nearest(first.at(s)))};
  };
  std::vector<double> tries = turning_points([&](double s) {
    const Curve link = link_at(s);
    return dot(link.from - link.to, first.velocity(s));
  });
  tries.push_back(first.nearest(second.from));
  tries.push_back(first.nearest(second.to));
  return link_at(
      std::ranges::min(tries, {}, [&](double s) { return norm(link_at(s).velocity(0)); }));
}

}  // namespace perfora
