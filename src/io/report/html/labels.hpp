#pragma once

#include <string>
#include <vector>

#include "shape/geometry/box_tree.hpp"

namespace perfora {

// Names on a drawing, kept clear of each other. Places are in pixels.
class Labels {
 public:
  // Of the box that a name takes.
  static Point half_size(std::string_view name);

  // Centred on `at`, or as many times `step` further on as it takes to clear the others.
  void add(std::string_view name, std::string_view colour, Point at, Point step);

  std::size_t size() const { return taken_.size(); }
  const std::string& svg() const { return svg_; }

 private:
  std::vector<Box> taken_;
  std::string svg_;
};

}  // namespace perfora
