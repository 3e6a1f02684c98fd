#include "io/report/run_page/figures.hpp"

#include <fmt/ranges.h>

#include "io/report/html/page.hpp"
#include "io/report/run_page/bitmap.hpp"
#include "io/report/run_tables.hpp"

namespace perfora {
namespace {

constexpr std::string_view paint_script =
#include "paint.js.inc"
    ;
constexpr std::string_view viewer_script =
#include "viewer.js.inc"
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
  return fmt::format(
      R"(<div class="stage"><canvas width="{}" height="{}"></canvas>{}<output></output></div>)",
      frame.width(), frame.height(), without_scripts);
}

std::string small_figure(const Box& box, std::string_view attributes, std::string_view legend,
                         std::string_view caption) {
  const Frame frame(box, 900, 760, 20);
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
        R"({{"name":"{}","unit":"{}","low":{},"high":{},"peak":{},"ticks":["{}"],"levels":"{}"}})",
        layer.name, layer.unit, layer.low, layer.high,
        layer.peak_at ? fmt::format("[{},{}]", layer.peak_at->x, layer.peak_at->y) : "null",
        fmt::join(ticks_of(layer), "\",\""), base64(layer.levels)));
  }
  return fmt::format(R"({{"close":{},"layers":[{}]}})",
                     state.close ? json_of(state.close->box) : "null", fmt::join(layers, ",\n"));
}

}  // namespace

std::string main_figure(const Scene& scene, std::string_view state_kind) {
  const State& first = scene.states.front();
  std::string options;
  for (const State& state : scene.states)
    options += fmt::format("<option>{}</option>", escape_markup(shortened(state.name, 100)));
  const std::string controls = fmt::format(
      R"(<div class="controls"><label{}>{} <select name="state">{}</select></label>)"
      R"(<label>Field <select name="layer"></select></label>)"
      R"(<label><input type="checkbox" name="mesh"> mesh</label>)"
      R"(<label><input type="checkbox" name="deformed"> deformed</label><span>)"
      R"(<button name="in" aria-label="Zoom in">+</button>)"
      R"(<button name="out" aria-label="Zoom out">&minus;</button>)"
      R"(<button name="whole">Whole plate</button><button name="close">{}</button></span></div>)",
      first.name.empty() ? " hidden" : "", state_kind, options,
      first.close && first.close->hole.empty() ? "Peak" : "Worst hole");

  const std::string bitmap =
      bitmap_of(scene.mesh, first.layers[0], Frame(scene.box, 1000, 620, 11));
  const std::string still =
      bitmap.size() > most_bitmap_bytes
          ? ""
          : fmt::format(R"(<noscript><img alt="{}" src="data:image/bmp;base64,{}"></noscript>)",
                        first.layers[0].name, base64(bitmap));
  return fmt::format(
      R"(<figure class="view" id="main" data-box="{}" data-state="0">{}{}{})"
      R"(<figcaption><span class="state">{}</span> <span class="hint">Point to read a value, )"
      R"(turn the wheel to zoom, drag to move.</span></figcaption></figure>)",
      json_of(scene.box), controls, stage_of(Frame(scene.box, 1800, 1116, 20), still),
      legend_of(first.layers[0]), escape_markup(shortened(first.name, 100)));
}

std::string layer_figure(const Scene& scene, std::size_t state, std::size_t layer,
                         std::string_view caption) {
  return small_figure(scene.box, fmt::format(R"(data-state="{}" data-layer="{}")", state, layer),
                      legend_of(scene.states[state].layers[layer]), caption);
}

std::string close_figure(const Scene& scene, std::size_t state, std::string_view caption) {
  return small_figure(scene.states[state].close.value().box,
                      fmt::format(R"(data-state="{}" data-mesh data-cropped)", state),
                      legend_of(scene.states[state].layers[0]), caption);
}

std::string mesh_figure(const Box& box, bool cropped, std::string_view caption) {
  return small_figure(box, cropped ? "data-mesh data-cropped" : "data-mesh", "", caption);
}

std::string scripts_of(const Scene& scene, const std::string& length_unit) {
  // Measured from the middle, single precision is enough wherever the plate lies.
  const Point origin = scene.box.center();
  std::vector<float> xy;
  for (const Point p : scene.mesh.nodes)
    xy.insert(xy.end(), {static_cast<float>(p.x - origin.x), static_cast<float>(p.y - origin.y)});
  std::vector<Index> corners;
  for (const Cell& cell : scene.mesh.cells)
    corners.insert(corners.end(), cell.node.begin(), cell.node.end());
  Names states;
  for (const State& state : scene.states) states.push_back(json_of(state));
  return fmt::format(
      R"(<script type="application/json" id="scene">{{"box":{},"unit":"{}","colours":[{}],)"
      R"("intact":{},"xy":"{}","cells":"{}","edges":"{}","beams":"{}","states":[{}]}}</script>)"
      "\n<script>\n{}\n{}</script>\n",
      json_of(scene.box), length_unit, fmt::join(band_colours, ","), scene.mesh.n_intact,
      base64(xy), base64(corners), base64(scene.mesh.edges), base64(scene.mesh.beams),
      fmt::join(states, ",\n"), paint_script, viewer_script);
}

}  // namespace perfora
