// Places that a run has found, rounded for people. Messages and tables name them alike.
#pragma once

#include "shape/mesh/mesh.hpp"

namespace perfora {

// Names a point no more finely than the plate and its smallest hole call for.
class PlaceWords {
 public:
  explicit PlaceWords(const Mesh& mesh);
  explicit PlaceWords(double span);  // of a plate whose holes do not matter

  std::string operator()(Point p) const;
  double span() const { return span_; }

 private:
  double span_;
  double finest_;  // the least distance that must show
};

}  // namespace perfora
