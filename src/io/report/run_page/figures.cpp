#include "io/report/run_page/figures.hpp"

#include <fmt/ranges.h>

#include "io/report/html/page.hpp"
#include "io/report/run_page/bitmap.hpp"
#include "io/report/words.hpp"

namespace perfora {
namespace {

constexpr std::string_view page_scripts =
#include "paint.js.inc"

#include "reading.js.inc"

#include "holes.js.inc"

#include "viewer.js.inc"

#include "controls.js.inc"
    ;

constexpr std::size_t most_bitmap_bytes = 500'000;

template <class Items>
std::string base64(const Items& items) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const std::span bytes = std::as_bytes(std::span(items));
  std::string text((bytes.size() + 2) / 3 * 4, '=');
  for (std::size_t k = 0; k < bytes.size(); k += 3) {
    const std::size_t n = std::min<std::size_t>(3, bytes.size() - k);
    unsigned group = 0;
    for (std::size_t i = 0; i < n; ++i)
      group |= std::to_integer<unsigned>(bytes[k + i]) << (16 - 8 * i);
    for (std::size_t i = 0; i <= n; ++i)
      text[k / 3 * 4 + i] = digits[(group >> (18 - 6 * i)) & 63U];
  }
  return text;
}

// At every second border between bands.
Names ticks_of(const Layer& layer) {
  Names ticks;
  const double span = layer.high - layer.low;
  for (std::size_t k = 0; k <= band_colours.size(); k += 2) {
    const double value = layer.low + span * static_cast<double>(k) / band_colours.size();
    const double shown = std::abs(value) > 1e-4 * std::abs(span) ? value : 0;
    ticks.push_back(std::abs(shown) >= 9999 && std::abs(shown) < 1e6
                        ? fmt::format("{:.0f}", shown)
                        : fmt::format("{:.4g}", shown));
  }
  return ticks;
}

std::string legend_of(const Layer& layer) {
  return fmt::format(
      R"(<div class="legend"><b>{}</b><div class="bands"><i style="background:#{:06x}"></i></div>)"
      R"(<div class="ticks"><span>{}</span></div></div>)",
      escape_markup(with_unit(layer.name, layer.unit)),
      fmt::join(band_colours, R"("></i><i style="background:#)"),
      fmt::join(ticks_of(layer), "</span><span>"));
}

std::string json_of(const Box& box) {
  return fmt::format("[{},{},{},{}]", box.low.x, box.low.y, box.high.x, box.high.y);
}

std::string stage_of(const Frame& frame, std::string_view without_scripts = "") {
  return fmt::format(R"(<div class="stage"><canvas width="{}" height="{}"></canvas>{})"
                     R"(<i class="mark"></i><i class="ruler"></i><output></output></div>)",
                     frame.width(), frame.height(), without_scripts);
}

std::string small_figure(const Box& box, std::string_view attributes, std::string_view legend,
                         std::string_view caption) {
  const Frame frame(box, 900, 700, 20);
  const bool is_long = 3 * frame.height() < frame.width();
  return fmt::format(
      R"(<figure class="view{}" data-box="{}" {}>{}{}<figcaption>{}</figcaption></figure>)",
      is_long ? " long" : "", json_of(box), attributes,
      stage_of(is_long ? Frame(box, 1800, 760, 20) : frame), legend, escape_markup(caption));
}

// No text of the user's goes into the data: the names of load cases stand in the markup alone.
std::string json_of(const State& state) {
  Names layers;
  for (const Layer& layer : state.layers) {
    layers.push_back(fmt::format(
        R"({{"name":"{}","unit":"{}","low":{},"high":{},"peak":{},"ticks":["{}"],"levels":"{}",)"
        R"("stress":{}}})",
        layer.name, layer.unit, layer.low, layer.high,
        layer.peak_at ? fmt::format("[{},{}]", layer.peak_at->x, layer.peak_at->y) : "null",
        fmt::join(ticks_of(layer), "\",\""), base64(layer.levels), layer.is_stress));
  }
  return fmt::format(R"({{"peak":{},"hole":{},"holeLevels":"{}","layers":[{}]}})",
                     state.peak ? json_of(state.peak->box) : "null",
                     state.hole ? json_of(state.hole->box) : "null", base64(state.hole_levels),
                     fmt::join(layers, ",\n"));
}

// Measured from the middle, single precision is enough wherever the plate lies.
void add_offset(std::vector<float>& xy, Point offset) {
  xy.insert(xy.end(), {static_cast<float>(offset.x), static_cast<float>(offset.y)});
}

std::string json_of(const HoleOutlines& outlines, Point origin) {
  Names shapes;
  for (const std::vector<Point>& shape : outlines.shapes) {
    std::vector<float> xy;
    for (const Point p : shape) add_offset(xy, p);
    shapes.push_back('"' + base64(xy) + '"');
  }
  std::vector<float> xy;
  std::vector<std::uint16_t> kinds;
  for (const PlacedHole& hole : outlines.holes) {
    add_offset(xy, hole.center - origin);
    kinds.push_back(hole.shape);
  }
  return fmt::format(R"({{"ligament":{},"shapes":[{}],"xy":"{}","kinds":"{}"}})", outlines.ligament,
                     fmt::join(shapes, ","), base64(xy), base64(kinds));
}

}  // namespace

std::string main_figure(const Scene& scene, std::string_view state_kind) {
  const State& first = scene.states[scene.first_state];
  std::string options;
  for (const State& state : scene.states) {
    options +=
        fmt::format(R"(<option data-hole="{}"{}>{}</option>)",
                    state.hole ? escape_markup(shortened(state.hole->hole, 100)) : "",
                    &state == &first ? " selected" : "", escape_markup(shortened(state.name, 100)));
  }
  // Left to itself, a browser restores the lists after Back, but not the picture.
  const std::string controls = fmt::format(
      R"(<div class="controls"><label{}>{} <select name="state" autocomplete="off">{}</select></label>)"
      R"(<label>Field <select name="layer" autocomplete="off"></select></label>)"
      R"(<label><input type="checkbox" name="mesh" autocomplete="off"> mesh</label>)"
      R"(<label><input type="checkbox" name="deformed" autocomplete="off"> deformed</label><span>)"
      R"(<button name="in" aria-label="Zoom in">+</button>)"
      R"(<button name="out" aria-label="Zoom out">&minus;</button>)"
      R"(<button name="whole">Whole plate</button><button name="peak">Peak</button>)"
      R"(<button name="hole">Worst hole</button></span></div>)",
      first.name.empty() ? " hidden" : "", state_kind, options);

  // Only the scripts can draw holes from their outlines.
  const std::string bitmap = scene.holes.holes.empty() ? bitmap_of(scene.mesh, first.layers[0],
                                                                   Frame(scene.box, 1000, 620, 11))
                                                       : "";
  const std::string still =
      bitmap.empty() || bitmap.size() > most_bitmap_bytes
          ? ""
          : fmt::format(R"(<noscript><img alt="{}" src="data:image/bmp;base64,{}"></noscript>)",
                        first.layers[0].name, base64(bitmap));
  return fmt::format(
      R"(<figure class="view" id="main" data-box="{}" data-state="{}">{}{}{})"
      R"(<figcaption><span class="state">{}</span> <span class="hint">Point or tap to read a value. )"
      R"(Pinch, double-click, or hold Ctrl and turn the wheel to zoom; drag to move.</span></figcaption></figure>)",
      json_of(scene.box), scene.first_state, controls,
      stage_of(Frame(scene.box, 1800, 1116, 20), still), legend_of(first.layers[0]),
      escape_markup(shortened(first.name, 100)));
}

std::string layer_figure(const Scene& scene, std::size_t state, std::size_t layer,
                         std::string_view caption) {
  return small_figure(scene.box, fmt::format(R"(data-state="{}" data-layer="{}")", state, layer),
                      legend_of(scene.states[state].layers[layer]), caption);
}

std::string close_figure(const Scene& scene, const CloseView& view, std::string_view caption) {
  std::string attributes = R"(data-state="0" data-mesh data-cropped)";
  if (view.mark) {
    attributes += fmt::format(R"( data-mark="[{},{}]" data-label="{}")", view.mark->at.x,
                              view.mark->at.y, escape_markup(view.mark->label));
  }
  return small_figure(view.box, attributes, legend_of(scene.states[0].layers[0]), caption);
}

// The script writes their captions.
std::string following_figures(const Scene& scene) {
  const State& first = scene.states.front();
  std::string figures;
  const auto holed =
      std::ranges::find_if(scene.states, [](const State& state) { return state.hole.has_value(); });
  const bool is_shown_above = scene.states.size() == 1 && first.hole && scene.governing &&
                              scene.governing->hole == first.hole->hole;
  if (holed != scene.states.end() && holed->hole && !is_shown_above) {
    figures += small_figure(holed->hole->box,
                            R"(data-state="0" data-follows="hole" data-mesh data-cropped)",
                            legend_of(first.layers[0]), "");
  }
  if (first.layers.size() > 2)
    figures += small_figure(scene.box, R"(data-state="0" data-layer="1" data-follows="motion")",
                            legend_of(first.layers[1]), "");
  return figures;
}

std::string mesh_figure(const Box& box, bool cropped, std::string_view caption) {
  return small_figure(box, cropped ? "data-mesh data-cropped" : "data-mesh", "", caption);
}

std::string scripts_of(const Scene& scene, const std::string& length_unit) {
  const Point origin = scene.box.center();
  std::vector<float> xy;
  for (const Point p : scene.mesh.nodes) add_offset(xy, p - origin);
  Names kept;
  for (const Box& box : scene.kept) kept.push_back(json_of(box));
  std::vector<Index> corners;
  for (const Cell& cell : scene.mesh.cells)
    corners.insert(corners.end(), cell.node.begin(), cell.node.end());
  Names states;
  for (const State& state : scene.states) states.push_back(json_of(state));
  return fmt::format(
      R"(<script type="application/json" id="scene">{{"box":{},"unit":"{}","colours":[{}],)"
      R"("intact":{},"fine":{},"peakNodes":[{}],)"
      R"("xy":"{}","cells":"{}","edges":"{}","beams":"{}","holes":{},)"
      R"("kept":[{}],"states":[{}]}}</script>)"
      "\n<script>\n{}</script>\n",
      json_of(scene.box), length_unit, fmt::join(band_colours, ","), scene.mesh.n_intact,
      scene.mesh.n_fine, fmt::join(scene.mesh.peak_nodes, ","), base64(xy), base64(corners),
      base64(scene.mesh.edges), base64(scene.mesh.beams), json_of(scene.holes, origin),
      fmt::join(kept, ","), fmt::join(states, ",\n"), page_scripts);
}

}  // namespace perfora
