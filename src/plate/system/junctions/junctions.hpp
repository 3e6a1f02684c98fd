#pragma once

#include <stdexcept>

#include "core/threads/parallel.hpp"
#include "plate/system/junctions/substructure.hpp"
#include "plate/system/terms/terms.hpp"

// A pattern as junction elements. One tile is a small plate of its own, with the springs and the
// masses that every tile has. Each kind of junction is condensed once from that plate's terms.

namespace perfora {

// Thrown where junctions cannot be trusted with a case. The study then tries again.
struct JunctionsFallShort : std::runtime_error {
  JunctionsFallShort(const std::string& reason, bool shapes_help)
      : std::runtime_error(reason), more_shapes_help(shapes_help) {}
  bool more_shapes_help;
};

// On the nodes that stand for a kind in the mesh.
struct JunctionElement {
  std::vector<Point> places;  // of those, about the corner
  Columns on_border;          // T: the unknowns of the border, from theirs
  Columns shapes;             // Φ T
  Columns stiffness;
  Columns springs;  // the stiffness times the rigid motions about the first node
};

// A spring of the tile is either on a side of its hole or under a whole cell.
inline bool is_on_edge(const Term& spring) { return spring.slots.size() == 2; }

struct JunctionField {
  FieldSupports supports;            // of the tile
  std::vector<Term> springs;         // likewise
  std::vector<Columns> cut_shapes;   // B, for each direction
  std::vector<Substructure> bodies;  // of each kind, and then of the whole tile
  std::vector<JunctionElement> elements;
  // How a cut gives way to forces with all the others held, beyond what its shapes can do.
  std::map<PatternCut::Surroundings, Columns> flexibilities;
};

// Some junctions of one kind, which are worked on together.
struct JunctionBatch {
  Index kind = 0;
  Index first = 0;
  Index count = 0;
};

class Junctions {
 public:
  Junctions(const Plate& whole, std::shared_ptr<const PatternMesh> pattern);
  Junctions(const Junctions&) = delete;  // its plate refers to its model

  const PatternMesh& pattern() const { return *pattern_; }
  const Plate& tile() const { return tile_; }
  // The whole plate's number for one of the tile's supports.
  Index support_number(Index own) const { return support_numbers_[own]; }

  // After the pattern's own kinds comes one for the whole tile.
  Index n_kinds() const { return count_of(pattern_->kinds); }
  const JunctionKind& kind(Index k) const {
    return k < n_kinds() ? pattern_->kinds[k] : whole_tile_;
  }
  const std::vector<JunctionBatch>& batches() const { return batches_; }

  // Made when it is first asked for, which must be outside any parallel loop.
  const JunctionField& in(Field field) const;
  std::vector<Term> terms_of_tile(Field field, Property property) const;

  // A place for the stress recovery to keep what it has found for the tile.
  mutable PerField<std::shared_ptr<const struct TileRecovery>> recovery;

 private:
  std::shared_ptr<const PatternMesh> pattern_;
  std::vector<Index> support_numbers_;
  Model model_;
  Plate tile_;
  JunctionKind whole_tile_;
  std::vector<JunctionBatch> batches_;
  mutable PerField<std::optional<JunctionField>> fields_;
};

// So many columns keep a junction's fine unknowns in the cache.
constexpr Index pieces_a_batch = 48;

// A batch's share of a vector with all a system's unknowns, and the converse.
Columns gather(const JunctionKind& kind, JunctionBatch batch, const Numbering& numbering,
               Field field, In vector);
void scatter(const JunctionKind& kind, JunctionBatch batch, const Numbering& numbering, Field field,
             const Columns& share, Out vector);

// Calls use(batch, make(batch)) for each batch: `make` on all threads, and `use` in order.
template <class Make, class Use>
void for_each_batch(const Junctions& junctions, const Make& make, const Use& use) {
  constexpr Index batches_a_round = 64;
  const std::vector<JunctionBatch>& all = junctions.batches();
  std::vector<decltype(make(JunctionBatch{}))> made(batches_a_round);
  for (Index first = 0; first < count_of(all); first += batches_a_round) {
    const Index n = std::min(batches_a_round, count_of(all) - first);
    in_parallel(n, [&](Index k) { made[k] = make(all[first + k]); });
    for (Index k = 0; k < n; ++k) use(all[first + k], made[k]);
  }
}

}  // namespace perfora
