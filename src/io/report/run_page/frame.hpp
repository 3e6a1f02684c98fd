#pragma once

#include "shape/geometry/box_tree.hpp"

namespace perfora {

// A picture with a box of the plate at its middle. Its y runs downward.
class Frame {
 public:
  // As high as the box needs, between a quarter of the width and `most_height`.
  Frame(const Box& box, int width, int most_height, double margin)
      : center_(box.center()), width_(width) {
    const Point size = box.high - box.low;
    scale_ = std::min((width - 2 * margin) / size.x, (most_height - 2 * margin) / size.y);
    height_ = std::max(static_cast<int>(scale_ * size.y + 2 * margin), width / 4);
  }

  int width() const { return width_; }
  int height() const { return height_; }
  Point pixel(Point p) const {
    return {width_ / 2.0 + scale_ * (p.x - center_.x), height_ / 2.0 - scale_ * (p.y - center_.y)};
  }

 private:
  Point center_;
  int width_;
  int height_;
  double scale_;
};

}  // namespace perfora
