#pragma once

#include "plate/system/junctions/in_plane/local_stretch.hpp"

namespace perfora {

// A solved state of a pattern. The displacements have three numbers a node of the whole mesh, and
// are empty for a field that is not solved.
struct PatternState {
  const Junctions& junctions;
  PerField<In> moved;
  const TileLoads& loads;
  double share = 1;  // of the loads
  bool is_large = false;

  // Short of the whole load, its stresses only draw a curve.
  bool is_on_the_way() const { return share < 1; }
};

// The displacements of every fine node on a pattern's cuts. At first they are those of the cuts'
// few shapes, which leaves forces out of balance there, and peaks up to 10% off.
class CutValues {
 public:
  explicit CutValues(const PatternState& state);

  // Lets each cut give way to those forces, with all the others held.
  struct Energies {
    double of_junctions = 0;
    double released = 0;  // by which the shapes were too stiff
  };
  PerField<Energies> correct();

  // A row for each tile, with the displacements of the nodes on its sides.
  PerField<Columns> tile_borders() const;

 private:
  struct Kind {
    PerField<Columns> border_loads;  // for each sector and shape of load
    PerField<Columns> motions;       // under each of those, with the border held
    LocalStretch stretch;
  };
  struct Frame {
    PerField<Columns> border;  // in large deflection, in each junction's own frame
    Columns tilts;
    Columns amounts;
  };

  void start_from_shapes(Field field);
  void prepare_kind(Index k);
  void find_local_stretch(Index batch_number);
  Point tilt_of(const PatternCut& cut) const;
  Columns border_of(JunctionBatch batch, Field field) const;
  Frame frame_of(JunctionBatch batch) const;
  PerField<Columns> unbalanced(Index batch_number, PerField<double>& energy) const;
  double relax(Index cut_number, const PerField<Columns>& forces, Field field);

  PatternState state_;
  const PatternMesh& pattern_;
  std::vector<Field> fields_;
  Index width_ = 0;           // the most unknowns of any cut
  PerField<Columns> values_;  // a row for each cut
  std::vector<Kind> kinds_;
  // What the slopes add to those loads, and to the motions of the tiles' sides, for each batch.
  std::vector<PerField<Columns>> stretch_loads_;
  std::vector<PerField<Columns>> stretch_motions_;
};

}  // namespace perfora
