#pragma once

#include "plate/stress/cuts/cut_sums.hpp"
#include "plate/stress/patterns/tile_states.hpp"

// The parts of sections and ligaments that lie in the tiles of one pattern. Their sums are linear,
// and most ligaments lie alike in their tiles, so each way of lying is worked out once.

namespace perfora {

// The sections come first, and then the ligaments.
Index n_lines_of(const Plate& plate);
std::pair<Point, Point> ends_of_line(const Plate& plate, Index line);

class TileLines {
 public:
  // The states must outlive it.
  TileLines(const Plate& whole, const TileStates& states);

  bool crosses(Index line) const { return first_part_[line] < first_part_[line + 1]; }
  bool holds_all_of(Index line) const { return is_inside_[line] != 0; }
  bool needs_shear() const;

  // From the tiles' whole fields or, in linear theory, from their inputs. Threads may do either at
  // once, for different tiles.
  void read(const TileFields& fields, std::span<const Index> tiles);
  void read(const PerField<Columns>& inputs, std::span<const Index> tiles);
  void add_to(CutSums& sums, Index line) const;

 private:
  using Sums = Eigen::Matrix<double, 6, 1>;  // of one field: over the length, and the load
  enum class Source { moved, stress, shear };
  struct Weight {
    Source source = Source::moved;
    Index row = 0;
    Sums sums;
  };
  // In large deflection: what a unit of lift in a parted cell adds to the load.
  struct Lift {
    Index cell = 0;
    Triple load{};
  };
  struct Crossing {
    Point from;  // the whole line's ends, about the tile's middle
    Point to;
    std::vector<CutSums::Stretch> stretches;
    PerField<std::vector<Weight>> weights;
    PerField<std::vector<Sums>> of_loads;
    PerField<std::vector<Sums>> of_inputs;
    std::vector<Lift> lifts;
  };
  struct Part {
    Index tile = 0;
    Index crossing = 0;
    PerField<Sums> sums{Sums::Zero(), Sums::Zero()};
  };

  void find_parts(const Plate& whole);
  void weigh(Crossing& crossing) const;
  void weigh_lifts(const Cut& cut, Crossing& crossing) const;
  Sums sums_of_lifts(const Crossing& crossing, const TileFields& fields, Index column) const;
  static Sums sums_in(const Crossing& crossing, const TileFields& fields, Field field,
                      Index column);

  const TileStates& states_;
  std::vector<Crossing> crossings_;
  std::vector<Part> parts_;  // line by line
  std::vector<Index> first_part_;
  std::vector<char> is_inside_;
  std::vector<std::vector<Index>> parts_of_tile_;
};

}  // namespace perfora
