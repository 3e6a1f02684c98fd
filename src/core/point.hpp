// A point, or a vector, in the plane of the plate.
#pragma once

#include <cmath>
#include <numbers>
#include <string>

namespace perfora {

using std::numbers::pi;
constexpr double degree = pi / 180;

struct Point {
  double x = 0;
  double y = 0;

  Point& operator+=(Point other) { return *this = {x + other.x, y + other.y}; }
  bool operator==(const Point&) const = default;
};

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator-(Point a) { return {-a.x, -a.y}; }
inline Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }
inline Point operator/(Point a, double divisor) { return {a.x / divisor, a.y / divisor}; }

inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double norm(Point a) { return std::sqrt(dot(a, a)); }
inline double distance(Point a, Point b) { return norm(a - b); }
inline Point unit(Point a) { return a / norm(a); }
inline Point between(Point a, Point b, double fraction) { return a + fraction * (b - a); }

// a, turned a quarter turn counter-clockwise.
inline Point left_of(Point a) { return {-a.y, a.x}; }

inline Point direction(double angle) { return {std::cos(angle), std::sin(angle)}; }

// a, turned by the angle that the unit vector `axis` makes with x.
inline Point turned(Point a, Point axis) { return a.x * axis + a.y * left_of(axis); }

// The counter-clockwise angle from a to b, in [−π, π].
inline double angle_between(Point a, Point b) { return std::atan2(cross(a, b), dot(a, b)); }

// The fraction of the way from a to b at which that segment is nearest to p.
inline double nearest_fraction(Point a, Point b, Point p) {
  const double along = dot(p - a, b - a);
  const double squared_length = dot(b - a, b - a);
  return along <= 0 ? 0 : along >= squared_length ? 1 : along / squared_length;
}

// "(1.5, -2)", for messages.
std::string to_string(Point p);

}  // namespace perfora
