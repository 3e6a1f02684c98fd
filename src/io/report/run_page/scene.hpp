// What the page can draw of a run: a mesh of bounded size, and fields on it.
#pragma once

#include "io/report/run_page/thin_mesh.hpp"
#include "plate/study/run.hpp"

namespace perfora {

// One field of one load case or mode.
struct Layer {
  static constexpr double top_level = 65535;

  std::string name;
  std::string unit;
  // The legend's ends, over the whole mesh. A deflection that is mostly downward has them swapped.
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  std::optional<Point> peak_at;       // where its magnitude is greatest; none in a mode
  std::vector<std::uint16_t> levels;  // at the thin mesh's nodes, from low to high
};

// Round the worst hole or, without holes, the peak. It keeps all its nodes.
struct CloseView {
  Box box;
  std::string hole;
};

// A load case or a mode.
struct State {
  std::string name;
  std::vector<Layer> layers;  // the main one, then the deflection or the displacement
  std::optional<CloseView> close;
};

struct Scene {
  Box box;
  ThinMesh mesh;
  Box detail;                 // a part in which the mesh is sure to be whole
  std::vector<State> states;  // load cases from the highest stress down, or modes in order
  std::size_t n_left_out = 0;
};

Scene scene_of(const Case& study, const Run& run);

// From the highest von Mises stress down.
std::vector<const StaticResult*> worst_first(const Results& results);

}  // namespace perfora
