#include "io/report/check_page/curve_picture.hpp"

#include <fmt/core.h>

#include "io/report/html/labels.hpp"
#include "io/report/run_page/frame.hpp"

namespace perfora {
namespace {

constexpr std::size_t most_path_bytes = 3'000'000;

std::string path_of_curves(const Curves& curves, const Frame& frame) {
  constexpr double most_steps = 16;  // to a quarter turn
  std::string path;
  Point pen{-1, -1};
  for (const Curve& curve : curves) {
    if (path.size() > most_path_bytes) break;
    const Point from = frame.pixel(curve.from);
    if (distance(from, pen) > 0.1) path += fmt::format("M{:.1f} {:.1f}", from.x, from.y);
    const double pixels = distance(from, frame.pixel(curve.to));
    const int n = curve.arc ? static_cast<int>(std::min(std::sqrt(pixels) + 1, most_steps)) : 1;
    for (int k = 1; k <= n; ++k) {
      pen = frame.pixel(curve.at(1.0 * k / n));
      path += fmt::format(" {:.1f} {:.1f}", pen.x, pen.y);
    }
  }
  return path;
}

// Each stands `rise` above its point, and moves down until it is clear of the others.
void label_spots(Labels& labels, const std::vector<LabelledPoint>& spots, const Frame& frame,
                 std::string_view colour, double rise) {
  for (const LabelledPoint& spot : spots) {
    const double half_width = Labels::half_size(spot.label).x;
    Point at = frame.pixel(spot.at) - Point{0, rise};
    at.x = std::clamp(at.x, half_width, frame.width() - half_width);
    labels.add(spot.label, colour, at, {0, 6});
  }
}

}  // namespace

std::string svg_of(const CurvePicture& picture) {
  constexpr double ring_radius = 14;
  constexpr std::string_view red = "#c5361f";
  Box box = tight_box(picture.plain);
  box.add(tight_box(picture.marked));
  for (const LabelledPoint& spot : picture.rings) box.add(spot.at);
  const Frame frame(box, 960, 680, 44);
  std::string marks;
  for (const LabelledPoint& spot : picture.rings) {
    const Point at = frame.pixel(spot.at);
    marks +=
        fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" stroke="{}" stroke-width="2.5"/>)",
                    at.x, at.y, ring_radius, red);
  }
  Labels labels;
  label_spots(labels, picture.rings, frame, red, ring_radius + 12);
  label_spots(labels, picture.names, frame, "#566273", 0);
  return fmt::format(
      R"(<svg viewBox="0 0 {0} {1}" width="{0}" font-family="sans-serif" font-size="14" )"
      R"(text-anchor="middle" fill="none" stroke-linejoin="round" stroke-linecap="round">)"
      R"(<path d="{2}" stroke="#e08a00" stroke-width="1.5"/><path d="{3}" stroke="#16202c"/>{4}</svg>)",
      frame.width(), frame.height(), path_of_curves(picture.marked, frame),
      path_of_curves(picture.plain, frame), marks + labels.svg());
}

}  // namespace perfora
