// Line, scatter and bar plots as SVG.
#pragma once

#include "io/report/html/plot_data.hpp"

namespace perfora {

// Points that an axis cannot show (not finite, or not positive on a logarithmic one) are left out.
// Bars of several series stand side by side. A long line is thinned, and keeps its extremes.
std::string svg_of(const Plot& plot);

}  // namespace perfora
