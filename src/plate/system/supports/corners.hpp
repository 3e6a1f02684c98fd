// Which corners are singular, for the mesher and the analysis alike.
#pragma once

#include "plate/system/places.hpp"

namespace perfora {

// How all the supports together hold the edges of each label. The model must outlive it.
class EdgeFixities {
 public:
  // `named` has what each support is on. A spring of w up to `soft` counts as nothing.
  EdgeFixities(const Model& model, const std::vector<NamedParts>& named, double soft = 0);

  Fixity at(Index label, Field field, Point tangent) const;

 private:
  const Model& model_;
  std::vector<std::vector<bool>> labels_;  // of each support
  double soft_;
};

// The equations that govern close to a corner. Within a thickness of it, the slopes of a Mindlin
// plate follow those of the membrane; farther off they follow Kirchhoff's.
enum class CornerTheory { plane_stress, kirchhoff };

struct Corner {
  Fixity before = Fixity::free;
  Fixity after = Fixity::free;
  double angle = pi;  // in the metal
  double poisson = 0.3;

  bool has(Fixity fixity) const { return before == fixity || after == fixity; }
};

// A corner at a symmetry plane is half of the one that its other edge makes with its own image.
Corner unfolded(const Corner& corner);

// Whether the stress there is infinite under an ordinary load.
bool is_singular(const Corner& corner, CornerTheory theory);
// The same, by every theory that the field has.
bool is_singular(const Corner& corner, Field field, bool mindlin);

// Whether what is held turns with the edge, so that a jump in its curvature is singular.
inline bool turns_with_edge(Fixity fixity) {
  return fixity == Fixity::hinged || fixity == Fixity::symmetry;
}

}  // namespace perfora
