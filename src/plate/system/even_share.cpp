#include "plate/system/even_share.hpp"

namespace perfora {

EvenShare::EvenShare(const std::vector<WeightedPoint>& points) {
  Point moment;
  for (const auto& [at, weight] : points) {
    weight_ += weight;
    moment += weight * (at - points[0].at);
  }
  center_ = points[0].at + moment / weight_;
  Point skew;  // Ixx − Iyy, and 2 Ixy
  for (const auto& [at, weight] : points) {
    const Point r = at - center_;
    skew += weight * Point{r.x * r.x - r.y * r.y, 2 * r.x * r.y};
  }
  axes_[0] = direction(std::atan2(skew.y, skew.x) / 2);
  axes_[1] = left_of(axes_[0]);
  for (const auto& [at, weight] : points) {
    for (const int k : {0, 1}) spread_[k] += weight * std::pow(dot(at - center_, axes_[k]), 2);
  }
  constexpr double in_line = 1e-8;  // points that stray by 1e-4 of their line's length are on it
  if (spread_[1] < in_line * spread_[0]) spread_[1] = 0;
}

// A force along z at r has the moment (r.y, −r.x) fz, so Σ fz r must be (−My, Mx).
Triple EvenShare::at(Point p, const Triple& force, const Triple& moment) const {
  const Point r = p - center_;
  const double polar = spread_[0] + spread_[1];
  const Point swirl = polar > 0 ? moment[2] / polar * left_of(r) : Point{};
  double lift = 0;
  for (const int k : {0, 1}) {
    if (spread_[k] > 0)
      lift += dot({-moment[1], moment[0]}, axes_[k]) * dot(r, axes_[k]) / spread_[k];
  }
  return {force[0] / weight_ + swirl.x, force[1] / weight_ + swirl.y, force[2] / weight_ + lift};
}

Triple EvenShare::left_over(const Triple& moment) const {
  if (spread_[0] == 0) return moment;
  if (spread_[1] > 0) return {};
  const Point about_line = dot({moment[0], moment[1]}, axes_[0]) * axes_[0];
  return {about_line.x, about_line.y, 0};
}

}  // namespace perfora
