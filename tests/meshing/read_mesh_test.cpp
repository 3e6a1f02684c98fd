#include "meshing/read_mesh.hpp"

#include <fmt/ranges.h>

#include "core/error.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

Mesh read_text(const std::string& text) {
  const ScratchFolder folder;
  write_file(folder / "plate.msh", text);
  return read_mesh(folder / "plate.msh");
}

std::string refusal(const std::string& text) {
  return message_of<InputError>([&] { read_text(text); });
}

// A unit square whose tags are out of order, with a node that no element uses.
std::string square_with(const Names& elements, std::string_view z = "0",
                        std::string_view last_z = "0") {
  return fmt::format(
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 5 \"left\"\n$EndPhysicalNames\n"
      "$Nodes\n5\n40 0 1 {0}\n10 0 0 {0}\n99 5 5 {0}\n30 1 1 {0}\n20 1 0 {1}\n$EndNodes\n"
      "$Elements\n{2}\n{3}\n$EndElements\n",
      z, last_z, elements.size(), fmt::join(elements, "\n"));
}

const Names triangles = {"7 2 2 1 1 10 20 30", "3 2 2 1 1 10 40 30"};

Index count_edges(const Mesh& mesh, const std::string& name) {
  const std::vector<bool> named = labels_named(mesh.parts, {name});
  return std::ranges::count_if(mesh.edges, [&](const Edge& edge) { return named[edge.label]; });
}

}  // namespace

TEST_CASE("tags are names, not places; unused nodes go; clockwise elements are turned") {
  const std::string version_4 =
      "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 5 10 99\n2 1 0 5\n40\n10\n99\n30\n20\n"
      "0 1 0\n0 0 0\n5 5 0\n1 1 0\n1 0 0\n$EndNodes\n$Elements\n1 2 3 7\n2 1 2 2\n7 10 20 30\n3 10 "
      "30 40\n$EndElements\n";
  for (const std::string& text : {square_with(triangles), square_with(triangles, "2.5", "2.5"),
                                  "\xEF\xBB\xBF" + square_with(triangles), version_4}) {
    const Mesh mesh = read_text(text);
    CHECK(mesh.nodes.size() == 4);
    CHECK(area_of(mesh) == near(1, 1e-15));
    CHECK(count_edges(mesh, "outline") == 4);
  }
}

TEST_CASE("groups that share one entity stay apart, and a doubled element counts once") {
  const Mesh mesh = read_text(square_with(
      {"1 1 2 5 1 10 40", "2 1 2 6 1 20 30", triangles[0], triangles[1], "8 2 2 2 1 10 20 30"}));
  CHECK(count_edges(mesh, "left") == 1);
  CHECK(count_edges(mesh, "5") == 1);
  CHECK(count_edges(mesh, "6") == 1);
  REQUIRE(mesh.cells.size() == 2);
  CHECK(std::ranges::count(mesh.cells, Names{"1", "2"},
                           [&](const Cell& cell) { return mesh.parts.zones[cell.zone]; }) == 1);
}

TEST_CASE("a group that cannot be used says why") {
  check_contains(read_text(square_with(triangles)).unusable_groups.at("left"), "SaveAll");
  check_contains(
      read_text(square_with({"1 15 2 4 4 99", triangles[0], triangles[1]})).unusable_groups.at("4"),
      "no surface element");
}

TEST_CASE("a mesh that is no plate is refused, in its own numbers") {
  check_contains(refusal(square_with({"1 1 2 5 1 10 40"})), "no surface elements");
  check_contains(refusal(square_with(triangles, "0", "0.1")), "not flat");
  check_contains(refusal(square_with({"17 3 2 1 1 10 30 20 40"})), "element 17");
  check_contains(refusal(square_with({triangles[0], "3 2 2 1 1 10 20 40"})), "lie on each other");
  check_contains(refusal(square_with({triangles[0], "3 2 2 1 1 30 99 40"})), "node 30");
  check_contains(refusal(square_with({"1 4 2 1 1 10 20 30 40"})), "type 4");
  check_contains(refusal(square_with({"7 2 2 1 1 10 20 31"})), "plate.msh");
  check_contains(refusal(square_with(triangles).substr(0, 200)), "cut off");
  check_contains(refusal(""), "$MeshFormat");
}

TEST_CASE("opening a mesh runs no command") {
  const ScratchFolder folder;
  const std::string script = fmt::format("SystemCall \"touch {}\";\n", (folder / "ran").string());
  write_file(folder / "script.msh", script);
  write_file(folder / "script.geo", script);
  write_file(folder / "good.msh", square_with(triangles));
  write_file(folder / "good.msh.opt", script);
  CHECK_THROWS_AS(read_mesh(folder / "script.msh"), InputError);
  check_contains(message_of<InputError>([&] { read_mesh(folder / "script.geo"); }),
                 "--allow-scripts");
  CHECK(read_mesh(folder / "good.msh").cells.size() == 2);
  CHECK(!exists(folder / "ran"));
}

TEST_CASE("a script that is allowed gives the mesh that is stored beside it") {
  const Mesh stored = read_mesh(project_file("meshes/bracket.msh"));
  const Mesh made = read_mesh(project_file("meshes/bracket.geo"), true);
  CHECK(area_of(made) == near(area_of(stored), 1e-6));
  CHECK(count_edges(made, "eye") == count_edges(stored, "holes"));
  CHECK(stored.parts.openings.at(0).area == near(64 * pi, 1e-5));
}

TEST_CASE("public meshes in every format have their known areas") {
  for (const auto& [name, area] : {std::pair{"smiley", 78.03613},
                                   {"circle_second_order", 3.061467},
                                   {"two_element_hybrid_2d_binary", 1.5},
                                   {"square40", 1.0},
                                   {"annulus", 0.7352671},
                                   {"oriented_squares", 1.0},
                                   {"nafems-le1-3", 5433775.0}}) {
    const std::optional<Path> file = public_data(fmt::format("meshes/{}.msh", name));
    if (!file) return;
    CHECK_MESSAGE(area_of(read_mesh(*file)) == near(area, 1e-6), file->string());
  }
}

}  // namespace perfora::testing
