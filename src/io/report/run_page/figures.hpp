// The page's contour figures, as markup for viewer.js to bring to life.
#pragma once

#include "io/report/run_page/scene.hpp"

namespace perfora {

// The large figure, in which the reader chooses the state and the layer. With scripts off it
// still shows the first of each. `state_kind` is "Load case" or "Mode".
std::string main_figure(const Scene& scene, std::string_view state_kind);

std::string layer_figure(const Scene& scene, std::size_t state, std::size_t layer,
                         std::string_view caption);
std::string close_figure(const Scene& scene, const CloseView& view,
                         std::string_view caption);  // of the first state

// Those that follow the choice of a load case: its worst hole, and its displacement.
std::string following_figures(const Scene& scene);

std::string mesh_figure(const Box& box, bool cropped, std::string_view caption);

// The scene's numbers and the scripts that draw them, for the end of the page.
std::string scripts_of(const Scene& scene, const std::string& length_unit);

}  // namespace perfora
