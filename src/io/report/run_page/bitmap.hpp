// A contour picture that needs no script.
#pragma once

#include "io/report/run_page/frame.hpp"
#include "io/report/run_page/scene.hpp"

namespace perfora {

// Of equal bands, from a layer's lowest value to its highest.
constexpr std::array<std::uint32_t, 12> band_colours = {0x33449c, 0x3668bf, 0x3b8fd4, 0x48b3d6,
                                                        0x63cdb8, 0x92da8a, 0xc8e26b, 0xf3dc55,
                                                        0xf9b544, 0xf28535, 0xdc4f2b, 0xab1a2a};

// A BMP file, run-length coded: bands make long runs, and every browser reads it.
std::string bitmap_of(const ThinMesh& mesh, const Layer& layer, const Frame& frame);

}  // namespace perfora
