// Parallel lines are cut exactly by the polygon and the shapes. Between the heights at which
// corners lie or borders cross, their lengths change smoothly, so Gauss's rule serves across them
// too.
#include "plate/system/loads/plug_share.hpp"

#include "plate/elements/parent.hpp"

namespace perfora {
namespace {

std::vector<double> heights_of(const std::vector<Curve>& polygon, const std::vector<Curve>& borders,
                               const Box& box) {
  constexpr int fewest_bands = 16;  // for the top of a round region, which is no corner
  std::vector<double> heights;
  for (int k = 0; k <= fewest_bands; ++k)
    heights.push_back(between(box.low, box.high, 1.0 * k / fewest_bands).y);
  for (const Curve& side : polygon) {
    heights.insert(heights.end(), {side.from.y, side.to.y});
    for (const Curve& border : borders) {
      for (const double s : meetings(side, border, tolerance_in(box)))
        heights.push_back(side.at(s).y);
    }
  }
  for (const Curve& border : borders)
    heights.push_back(std::clamp(border.from.y, box.low.y, box.high.y));
  for (const Curve& border : borders)
    heights.push_back(std::clamp(border.to.y, box.low.y, box.high.y));
  std::ranges::sort(heights);
  heights.erase(std::unique(heights.begin(), heights.end()), heights.end());
  return heights;
}

// Along the line at height y, which stands for a band so wide.
void integrate_line(const std::vector<Curve>& polygon, const std::vector<Curve>& borders,
                    const std::function<bool(Point)>& is_loaded, double y, double width,
                    const AreaVisitor& visit) {
  std::vector<double> ends;
  for (const Curve& side : polygon) {
    if ((side.from.y < y) != (side.to.y < y))
      ends.push_back(side.at((y - side.from.y) / (side.to.y - side.from.y)).x);
  }
  std::ranges::sort(ends);
  for (std::size_t k = 0; k + 1 < ends.size(); k += 2) {
    if (ends[k] == ends[k + 1]) continue;
    const Curve line{{ends[k], y}, {ends[k + 1], y}};
    std::vector<double> stops = {0, 1};
    for (const Curve& border : borders)
      std::ranges::move(meetings(line, border, tolerance_in(line.box())),
                        std::back_inserter(stops));
    std::ranges::sort(stops);
    for (std::size_t i = 0; i + 1 < stops.size(); ++i) {
      const Point a = line.at(stops[i]);
      const Point b = line.at(stops[i + 1]);
      if (!is_loaded(between(a, b, 0.5))) continue;
      for (const GaussPoint point : gauss_rule(3))
        visit(between(a, b, point.at), point.weight * distance(a, b) * width);
    }
  }
}

}  // namespace

void integrate_overlap(const std::vector<Curve>& polygon, const std::vector<const Shape*>& shapes,
                       const AreaVisitor& visit) {
  Box box;
  for (const Curve& side : polygon) {
    box.add(side.from);
    box.add(side.to);
  }
  std::vector<Curve> borders;
  for (const Shape* shape : shapes) {
    std::ranges::copy_if(shape->curves, std::back_inserter(borders),
                         [&](const Curve& curve) { return curve.box().meets(box); });
  }
  const auto is_loaded = [&](Point p) {
    return shapes.empty() ||
           std::ranges::any_of(shapes, [&](const Shape* shape) { return shape->contains(p); });
  };
  const std::vector<double> heights = heights_of(polygon, borders, box);
  for (std::size_t k = 0; k + 1 < heights.size(); ++k) {
    const double width = heights[k + 1] - heights[k];
    for (const GaussPoint point : gauss_rule(3)) {
      integrate_line(polygon, borders, is_loaded, heights[k] + point.at * width,
                     point.weight * width, visit);
    }
  }
}

}  // namespace perfora
