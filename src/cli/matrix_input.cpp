#include "cli/matrix_input.hpp"

#include <algorithm>
#include <cmath>

namespace perfora {
namespace {

std::optional<GridShape> grid_of(const Arguments& arguments) {
  if (!arguments.has("--grid")) return std::nullopt;
  const std::string text = *arguments.text("--grid");
  std::vector<Index> sides;
  for (const std::string_view part : split(text, text.find(',') == std::string::npos ? 'x' : ',')) {
    const double side = parse_number(part).value_or(0);
    sides.push_back(side >= 1 && side < 2e9 && side == std::floor(side) ? static_cast<Index>(side)
                                                                        : 0);
  }
  if (sides.size() != 2 || std::ranges::min(sides) == 0) {
    throw InputError("--grid is \"{}\", but must be two whole numbers, such as 40,25.", text);
  }
  return GridShape{sides[0], sides[1]};
}

}  // namespace

std::vector<Flag> with_system_flags(std::vector<Flag> own) {
  own.insert(
      own.end(),
      {{"--rhs", "FILE", "Right-hand sides, one a column (default: K times a vector of ones)"},
       {"--block-size", "1|3", "Unknowns a node (default: detected)"},
       {"--grid", "NX,NY", "The matrix is a scalar grid, with x running fastest"},
       {"--max-nodes", "N", "Refuse more nodes, of three rows each (default: 5000000)"}});
  return with_common_flags(std::move(own));
}

ReadSettings read_settings(const Arguments& arguments) {
  ReadSettings settings{.memory_limit = arguments.memory_limit()};
  if (const std::optional<std::string> block = arguments.text("--block-size")) {
    if (block != "1" && block != "3") {
      throw InputError("--block-size is \"{}\", but must be 1 or 3.", *block);
    }
    settings.block = block == "1" ? 1 : 3;
  }
  if (const std::optional<Index> n_nodes = arguments.count("--max-nodes")) {
    settings.most_rows = 3 * std::min(*n_nodes, 700'000'000);
  }
  return settings;
}

std::vector<Path> system_files(const Path& matrix, const Arguments& arguments) {
  if (!arguments.has("--rhs")) return {matrix};
  return {matrix, *arguments.text("--rhs")};
}

MatrixSystem read_system(const Path& matrix, const Arguments& arguments) {
  ReadSettings settings = read_settings(arguments);
  settings.positive_diagonal = true;
  const std::optional<GridShape> grid = grid_of(arguments);
  if (grid && std::exchange(settings.block, 1) == 3) {
    throw InputError("--grid is for scalar matrices, but --block-size is 3. Remove one of them.");
  }
  MatrixSystem system{
      read_matrix(matrix, settings), {}, {.grid = grid, .memory_limit = settings.memory_limit}};
  const Index n = system.k.n_unknowns();
  if (grid && Offset{grid->nx} * grid->ny != n) {
    throw InputError(
        "--grid {},{} has {} points, but {} has {} rows. Count only the unknown points.", grid->nx,
        grid->ny, Offset{grid->nx} * grid->ny, matrix.string(), n);
  }
  if (arguments.has("--rhs")) {
    system.b = read_vectors(*arguments.text("--rhs"), n, settings);
  } else {
    system.b.resize(n);
    multiply(system.k, std::vector<double>(n, 1.0), system.b);
  }
  return system;
}

}  // namespace perfora
