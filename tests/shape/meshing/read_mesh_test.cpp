#include "shape/meshing/files/read_mesh.hpp"

#include <fmt/ranges.h>

#include "core/error.hpp"
#include "shape/meshing/files/script.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

Mesh read_text(const std::string& text, std::vector<Warning>* warnings = nullptr) {
  const ScratchFolder folder;
  write_file(folder / "plate.msh", text);
  return read_mesh(folder / "plate.msh", {}, warnings);
}

// Each as "code: message".
std::string warnings_of_text(const std::string& text) {
  std::vector<Warning> warnings;
  read_text(text, &warnings);
  std::string all;
  for (const Warning& warning : warnings) all += warning.code + ": " + warning.message;
  return all;
}

std::string mesh_of_script(const Path& script) {
  const ScratchFolder folder;
  save_mesh_of_script(script, folder / "saved.msh");
  return read_file(folder / "saved.msh");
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

const std::string version_4 =
    "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 5 10 99\n2 1 0 5\n40\n10\n99\n30\n20\n"
    "0 1 0\n0 0 0\n5 5 0\n1 1 0\n1 0 0\n$EndNodes\n$Elements\n1 2 3 7\n2 1 2 2\n7 10 20 30\n"
    "3 10 30 40\n$EndElements\n";

std::string changed(std::string text, std::string_view old, std::string_view fresh) {
  return text.replace(text.find(old), old.size(), fresh);
}

Index count_edges(const Mesh& mesh, const std::string& name) {
  const std::vector<bool> named = labels_named(mesh.parts, {name});
  return std::ranges::count_if(mesh.edges, [&](const Edge& edge) { return named[edge.label]; });
}

}  // namespace

TEST_CASE("tags are names, not places; unused nodes go; clockwise elements are turned") {
  std::string utf16 = "\xFF\xFE";
  for (const char c : version_4) utf16 += {c, '\0'};
  const std::string crlf = fmt::format("{}", fmt::join(split(version_4, '\n'), " \r\n"));
  for (const std::string& text :
       {square_with(triangles), square_with(triangles, "2.5", "2.5"),
        "\xEF\xBB\xBF" + square_with(triangles), version_4, utf16, crlf,
        changed(version_4, "$Nodes", "$Notes\n$Nodes\n$EndNotes\n$Nodes")}) {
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

TEST_CASE("every element counts, whatever its tags and wherever it is listed") {
  const Names sides = {"1 1 2 5 1 10 40", "2 1 2 6 2 20 30"};
  const std::string plain = square_with({sides[0], sides[1], triangles[0], triangles[1]});
  for (const std::string& text :
       {changed(plain, "3 2 2 1 1", "7 2 2 1 1"), changed(plain, "3 2 2 1 1", "3 2 2 1 -1"),
        changed(plain, "1 1 2 5 1", "1 1 2 -5 1"),
        square_with({sides[0], "1 1 2 6 1 10 40", triangles[0], triangles[1]}),
        square_with({sides[0], triangles[0]}) + "$Elements\n1\n" + triangles[1] + "\n$EndElements",
        square_with({sides[0], "9 15 2 5 1 99", triangles[0], triangles[1]}),
        "$Comments\nmade by hand\n$EndComments\n" + plain,
        fmt::format("{}", fmt::join(split(plain, ' '), "\t"))}) {
    CAPTURE(text);
    const Mesh mesh = read_text(text);
    CHECK(area_of(mesh) == near(1, 1e-15));
    CHECK(count_edges(mesh, "left") == 1);
    CHECK(mesh.unusable_groups.empty());
    CHECK(warnings_of_text(text) == "");
  }
}

TEST_CASE("what a file holds beside the plate is warned of") {
  const std::string plain = square_with(triangles);
  check_contains(warnings_of_text(plain + "$ElementData\n0\n$EndElementData\n"), "$ElementData");
  check_contains(warnings_of_text(plain + "8 1 2 5 1 10 40\n"), "outside any section");
  check_contains(warnings_of_text(square_with({"8 1 0 30 99", triangles[0], triangles[1]})),
                 "mesh-unused: the mesh file also holds 1 line");
  check_contains(warnings_of_text(square_with({"7 2 4 1 1 1 2 10 20 30"})), "partition 2");
}

TEST_CASE("binary version 4.0 is read") {
  std::string bytes = "$MeshFormat\n4 1 8\n";
  const auto put = [&](auto... numbers) {
    (bytes.append(reinterpret_cast<const char*>(&numbers), sizeof numbers), ...);
  };
  put(1);
  bytes += "\n$EndMeshFormat\n$Entities\n";
  put(0UL, 0UL, 1UL, 0UL, 3, 0.0, 0.0, 0.0, 2.0, 3.0, 0.0, 1UL, 7, 0UL);
  bytes += "\n$EndEntities\n$Nodes\n";
  put(1UL, 3UL, 3, 2, 0, 3UL, 1, 0.0, 0.0, 0.0, 2, 2.0, 0.0, 0.0, 3, 0.0, 3.0, 0.0);
  bytes += "\n$EndNodes\n$Elements\n";
  put(1UL, 1UL, 3, 2, 2, 1UL, 1, 1, 2, 3);
  const Mesh mesh = read_text(bytes + "\n$EndElements\n");
  CHECK(area_of(mesh) == 3);
  CHECK(mesh.parts.zones.at(0) == Names{"7"});
}

TEST_CASE("parts that touch or overlap without sharing nodes are warned of") {
  const ScratchFolder folder;
  const auto has_seam = [&](const std::string& shapes) {
    write_file(folder / "plate.geo",
               "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {0, 0, 0, 4, 4};" + shapes + "\n");
    return warnings_of_text(mesh_of_script(folder / "plate.geo")).starts_with("seam");
  };
  CHECK(has_seam("Rectangle(2) = {4, 0, 0, 4, 4};"));
  CHECK(has_seam("Rectangle(2) = {4, 0.7, 0, 1, 1.1};"));
  CHECK(has_seam("Rectangle(2) = {0, 0, 0, 4, 4};"));
  CHECK(has_seam("Disk(2) = {2, 2, 0, 1};"));
  const std::string hole =
      "Disk(2) = {2, 2, 0, 1}; BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}";
  CHECK(has_seam(hole + "Disk(9) = {2, 2, 0, 1}; Rotate{{0, 0, 1}, {2, 2, 0}, 0.2}{Surface{9};}"));
  CHECK(!has_seam(hole));
  CHECK(!has_seam("Rectangle(2) = {4, 0, 0, 4, 4}; Coherence;"));
  CHECK(!has_seam("Rectangle(2) = {4.02, 0, 0, 4, 4};"));
}

TEST_CASE("one partition of a mesh is refused") {
  const ScratchFolder folder;
  write_file(folder / "plate.geo", R"(SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 4, 4};
    Mesh 2; PartitionMesh 2; Mesh.PartitionSplitMeshFiles = 1; Save "part.msh";
    Mesh.PartitionSplitMeshFiles = 0;
  )");
  CHECK(area_of(read_text(mesh_of_script(folder / "plate.geo"))) == near(16, 1e-12));
  check_contains(refusal(read_file(folder / "part_1.msh")), "one partition of two");
}

TEST_CASE("a group that cannot be used says why") {
  const Names in_no_group = {"7 2 2 0 1 10 20 30", "3 2 2 0 1 10 40 30"};
  check_contains(read_text(square_with(in_no_group)).unusable_groups.at("left"), "SaveAll");
  check_contains(read_text(square_with(triangles)).unusable_groups.at("left"), "no elements");
  const std::string crossed = changed(
      square_with({"1 1 2 5 1 10 40", "2 1 2 6 1 20 30", triangles[0], triangles[1]}), "left", "6");
  check_contains(read_text(crossed).unusable_groups.at("6"), "ambiguous");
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

TEST_CASE("a count that is wrong is refused, and never believed") {
  const std::string old = square_with(triangles);
  const std::vector<std::pair<std::string, std::string>> faults = {
      {changed(old, "\n5\n", "\n400000000\n"), "line 9: it promises 400000000 nodes"},
      {changed(old, "\n2\n", "\n1\n"), "line 19: expected $EndElements"},
      {changed(old, "\n2\n", "\n3\n"), "holds less than its counts"},
      {changed(old, "7 2 2", "7 2 400000000"), "promises 400000000 tags"},
      {changed(old, "7 2 2", "7 200 2"), "type 200"},
      {changed(old, "20 30", "20 30 40"), "line 18: the line should end before \"40\""},
      {changed(old, "30 1 1", "30 1,5 1"), "line 13: expected a number, but found \"1,5\""},
      {changed(old, "99 5 5", "30 5 5"), "node 30 is given twice"},
      {changed(old, "2.2", "3"), "version 3 of the format"},
      {changed(version_4, "1 5 10", "1 400000000 10"), "promises 400000000 nodes"},
      {changed(version_4, "1 5 10", "1 2 10"), "promises 2 nodes, but its blocks so far have 5"},
      {changed(version_4, "2 1 2 2", "2 1 2 1"), "promises 2 elements"},
      {changed(version_4, "2 1 2 2", "1 1 2 2"), "dimension 1"}};
  for (const auto& [text, message] : faults) check_contains(refusal(text), message);
  for (std::size_t size = 0; size + 1 < version_4.size(); ++size)
    CHECK_THROWS_AS(read_text(version_4.substr(0, size)), InputError);

  const Path bracket = project_file("meshes/bracket.msh");
  check_contains(message_of<InputError>([&] { read_mesh(bracket, {.most_nodes = 9}); }),
                 "limit is 9");
  CHECK_THROWS_AS(read_mesh(bracket, {.memory_limit = 1000}), MachineError);
}

TEST_CASE("a mesh reads the same in every form that Gmsh saves") {
  const ScratchFolder folder;
  const auto saved = [&](std::string_view form, int order) {
    write_file(folder / "plate.geo", fmt::format(R"(
      Point(1) = {{0, 0, 0}}; Point(2) = {{2, 0, 0}}; Point(3) = {{2, 3, 0}}; Point(4) = {{0, 3, 0}};
      Line(1) = {{1, 2}}; Line(2) = {{2, 3}}; Line(3) = {{3, 4}}; Line(4) = {{4, 1}};
      Transfinite Curve{{1:4}} = 6; Curve Loop(1) = {{1:4}}; Plane Surface(1) = {{1}};
      Physical Point("pin", 1) = {{3}}; Physical Curve("côté gauche", 1) = {{-4}};
      Physical Surface("a", 1) = {{1}}; Physical Surface("b", 2) = {{1}};
      Mesh.ElementOrder = {}; Mesh 2; {}; Save "plate.msh";
      Mesh.ElementOrder = 1; Mesh.SaveParametric = 0; Mesh.Binary = 0; Mesh.MshFileVersion = 4.1;
      Delete Meshes;)",
                                                 order, form));
    mesh_of_script(folder / "plate.geo");
    return read_mesh(folder / "plate.msh");
  };
  for (const char* form : {"2.2", "2.2; Mesh.Binary = 1", "4", "4.1", "4.1; Mesh.Binary = 1"}) {
    for (const char* more :
         {"Mesh.SaveParametric = 0", "Mesh.SaveParametric = 1", "PartitionMesh 3"}) {
      for (const int order : {1, 2}) {
        INFO(std::string(form), "; ", std::string(more), "; order ", order);
        const Mesh mesh = saved(fmt::format("Mesh.MshFileVersion = {}; {}", form, more), order);
        CHECK(area_of(mesh) == near(6, 1e-12));
        CHECK(count_edges(mesh, "côté gauche") == 5 * order);
        CHECK(mesh.nodes[mesh.point_groups.at("pin").at(0)] == Point{2, 3});
        CHECK(mesh.parts.zones[mesh.cells.back().zone] == Names{"1", "2", "a", "b"});
      }
    }
  }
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
  const Mesh made = read_mesh(project_file("meshes/bracket.geo"), {.run_script = mesh_of_script});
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
