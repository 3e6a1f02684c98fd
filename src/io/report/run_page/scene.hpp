// What the page can draw of a run: a mesh of bounded size, and fields on it.
#pragma once

#include "io/report/run_page/thinning/hole_outlines.hpp"
#include "io/report/run_page/thinning/thin_mesh.hpp"
#include "plate/study/run.hpp"

namespace perfora {

// One field of one load case or mode.
struct Layer {
  static constexpr double top_level = 65535;

  std::string name;
  std::string unit;
  bool is_stress = false;  // which changes too quickly round a hole for a thinned mesh to show
  // The legend's ends, over the whole mesh. A deflection that is mostly downward has them swapped.
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  std::optional<Point> peak_at;       // where its magnitude is greatest; none in a mode
  std::vector<std::uint16_t> levels;  // at the thin mesh's nodes, from low to high
};

// A ring with a label, in place of the one at the field's greatest value.
struct Mark {
  Point at;
  std::string label;
};

struct CloseView {
  Box box;
  std::string hole;  // that it shows, if any
  std::optional<Mark> mark;
};

// A load case or a mode.
struct State {
  std::string name;
  std::vector<Layer> layers;               // the main one, then the deflection or the displacement
  std::optional<CloseView> peak;           // of a load case: round its highest stress
  std::optional<CloseView> hole;           // and round its worst hole
  std::vector<std::uint16_t> hole_levels;  // of the main layer, for each of the scene's holes
};

struct Scene {
  Box box;
  ThinMesh mesh;
  // Where the mesh is thinned or condensed, each hole is drawn from its shape and its own peak.
  HoleOutlines holes;
  std::vector<Box> kept;        // the close views, in which no cell is merged
  std::vector<State> states;    // load cases in the order of by_importance, or modes in their own
  std::size_t first_state = 0;  // to be shown: a free plate's rigid motions are passed over
  std::size_t n_left_out = 0;
  std::optional<CloseView> governing;  // in the first load case, round the worst check of a stress
};

Scene scene_of(const Case& study, const Run& run);

// The load case of the worst check, the others of the design, and the rest; each from the highest
// stress down.
std::vector<const StaticResult*> by_importance(const Case& study, const Run& run);

}  // namespace perfora
