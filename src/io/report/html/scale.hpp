#pragma once

#include <span>

#include "io/report/html/plot.hpp"

namespace perfora {

// Maps the values of an axis to pixels, over a range with round ends that holds them all.
class Scale {
 public:
  struct Tick {
    double pixel;
    std::string label;
  };

  Scale(const Axis& axis, std::span<const double> values, double first_pixel, double last_pixel);

  bool shows(double value) const;
  double pixel(double value) const;
  const std::vector<Tick>& ticks() const { return ticks_; }

 private:
  double place(double value) const;
  double pixel_at(double place) const;
  void round_outward();

  bool logarithmic_;
  double first_pixel_;
  double last_pixel_;
  double low_;  // in powers of ten, on a logarithmic axis
  double high_;
  std::vector<Tick> ticks_;
};

}  // namespace perfora
