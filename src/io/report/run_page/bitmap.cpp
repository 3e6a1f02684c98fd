#include "io/report/run_page/bitmap.hpp"

namespace perfora {
namespace {

constexpr char paper = band_colours.size();

// Each pixel's band, row by row from the top.
std::string bands_of(const ThinMesh& mesh, const Layer& layer, const Frame& frame) {
  std::string pixels(static_cast<std::size_t>(frame.width()) * frame.height(), paper);
  const auto fill = [&](Index i, Index j, Index k) {
    const std::array at = {frame.pixel(mesh.nodes[i]), frame.pixel(mesh.nodes[j]),
                           frame.pixel(mesh.nodes[k])};
    const double area = cross(at[1] - at[0], at[2] - at[0]);
    if (area == 0) return;
    const Box box = box_around(at);
    for (int y = static_cast<int>(std::ceil(box.low.y)); y <= box.high.y; ++y) {
      for (int x = static_cast<int>(std::ceil(box.low.x)); x <= box.high.x; ++x) {
        const Point p = Point{1.0 * x, 1.0 * y} - at[0];
        const double s = cross(p, at[2] - at[0]) / area;
        const double t = cross(at[1] - at[0], p) / area;
        if (std::min({s, t, 1 - s - t}) < -1e-9) continue;
        const double level =
            (1 - s - t) * layer.levels[i] + s * layer.levels[j] + t * layer.levels[k];
        pixels.at(y * frame.width() + x) =
            static_cast<char>(level * band_colours.size() / (Layer::top_level + 1));
      }
    }
  };
  for (const Cell& cell : mesh.cells) {
    for (int c = 2; c < cell.size(); ++c) fill(cell.node[0], cell.node[c - 1], cell.node[c]);
  }
  return pixels;
}

// Pairs of a count and a colour, from the bottom row up. 0 0 ends a row, and 0 1 the picture.
std::string runs_of(std::string_view pixels, const Frame& frame) {
  std::string runs;
  for (int y = frame.height() - 1; y >= 0; --y) {
    for (std::string_view row = pixels.substr(y * frame.width(), frame.width()); !row.empty();) {
      const auto count = std::min<std::size_t>({row.find_first_not_of(row[0]), row.size(), 255});
      runs += {static_cast<char>(count), row[0]};
      row.remove_prefix(count);
    }
    runs += {0, static_cast<char>(y == 0)};
  }
  return runs;
}

}  // namespace

std::string bitmap_of(const ThinMesh& mesh, const Layer& layer, const Frame& frame) {
  const std::string runs = runs_of(bands_of(mesh, layer, frame), frame);
  std::string file = "BM";
  const auto put = [&](const auto&... words) {
    for (const std::size_t word : {static_cast<std::size_t>(words)...}) {
      for (unsigned shift = 0; shift < 32; shift += 8) file += static_cast<char>(word >> shift);
    }
  };
  constexpr std::size_t n_colours = band_colours.size() + 1;
  constexpr std::size_t start = 54 + 4 * n_colours;
  constexpr unsigned one_plane_of_8_bits = 0x80001;
  constexpr unsigned run_length_coded = 1;
  put(start + runs.size(), 0, start);
  put(40, frame.width(), frame.height(), one_plane_of_8_bits, run_length_coded, runs.size(), 0, 0,
      n_colours, 0);
  for (const std::uint32_t colour : band_colours) put(colour);
  put(0xffffff);
  return file + runs;
}

}  // namespace perfora
