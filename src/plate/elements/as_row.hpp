// An element's vector as Eigen's, so that sums of whole rows use vector instructions.
#pragma once

#include <Eigen/Core>

#include "plate/elements/element.hpp"

namespace perfora {

using ElementRow = Eigen::Matrix<double, 1, 12>;

inline Eigen::Map<const ElementRow> as_row(const ElementVector& values) {
  return Eigen::Map<const ElementRow>(values.data());
}
inline Eigen::Map<ElementRow> as_row(ElementVector& values) {
  return Eigen::Map<ElementRow>(values.data());
}

}  // namespace perfora
