#include "shape/geometry/hole_table.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

std::vector<HoleRow> read_text(const std::string& text) {
  const ScratchFolder folder;
  write_file(folder / "holes.csv", text);
  return read_hole_table(folder / "holes.csv").rows;
}

}  // namespace

TEST_CASE("a table whose header names another unit is refused") {
  const ScratchFolder folder;
  const auto refusal = [&](std::string_view header, std::string_view unit) {
    write_file(folder / "holes.csv", fmt::format("{}\n1,2,3\n", header));
    return message_of<InputError>([&] { read_hole_table(folder / "holes.csv", unit); });
  };
  check_contains(refusal("X [inches],Y [inches],D", "mm"), "unit in, but all must have mm");
  check_contains(refusal("x_m,y_m,d_mm", ""), "unit mm, but all must have m");
  write_file(folder / "holes.csv", "x (mm),y (mm)\n1,2\n");
  CHECK(read_hole_table(folder / "holes.csv", "mm").rows.size() == 1);
}

TEST_CASE("a table reads the same however a spreadsheet saved it") {
  std::string utf16 = "\xFF\xFE";
  for (const char c : std::string("x\ty\td\r\n1.5\t2\t0.5\r\n-3\t4.25\t1\r\n")) utf16 += {c, '\0'};
  for (const std::string& text :
       Names{"x,y,diameter\n1.5,2,0.5\n-3,4.25,1\n", "1.5,2,0.5\n-3,4.25,1",
             "1.5  2 0.5\n -3 4.25 1\n", utf16,
             "\xEF\xBB\xBFX;Y;Diameter\r\n1,5;2;0,5\r\n;;\r\n-3;4,25;1\r\n\r\n",
             "x,y,Dia.\n1.5,2,0.5\n-3,4.25,1", "x,y,hole_diameter\n1.5,2,0.5\n-3,4.25,1",
             "x,y,Ø [mm]\n1.5,2,0.5\n-3,4.25,1", "1,5;2;0,5\r-3;4,25;1\r",
             "Y-pos,X-pos,D\n2,1.5,0.5\n#7,8,9\n4.25,-3,1\n",
             "Plan\n# one, two, 3\n1.5,2,0.5\n# 7,8,9\n-3,4.25,1",
             "Plan, sheet 2\n\nNo.,Diameter (mm),Y (mm),X (mm),\nA,0.5,2,1.5,\nB,1,4.25,-3,\n",
             "sep=,\n\"x\",\"y\",\"d\"\n\"1,5\",\"2\",\"0,5\"\n# spare\n\"-3\",\"4,25\",\"1\"\n"}) {
    CAPTURE(text);
    const std::vector<HoleRow> rows = read_text(text);
    REQUIRE(rows.size() == 2);
    CHECK((rows[0].center == Point{1.5, 2} && rows[0].diameter == 0.5));
    CHECK((rows[1].center == Point{-3, 4.25} && rows[1].diameter == 1));
  }
}

TEST_CASE("a column that could hold the diameters is pointed out") {
  const ScratchFolder folder;
  const auto unused = [&](const std::string& text) {
    write_file(folder / "holes.csv", text);
    return read_hole_table(folder / "holes.csv").unused_column;
  };
  CHECK(unused("x,y,Size\n1,2,3\n") == "Size");
  CHECK(!unused("id,x,y,z,note\n1,1,2,0,spare\n"));
  CHECK(!unused("x,y,d,Size\n1,2,3,4\n"));
}

TEST_CASE("a table that could mean two things is refused") {
  const auto refusal = [](const std::string& text) {
    return message_of<InputError>([&] { read_text(text); });
  };
  check_contains(refusal("x,y\n1,2\n1,5,2,5\n"), "line 3");
  check_contains(refusal("x,y\n1,2\n3,four\n"), "y is \"four\"");
  check_contains(refusal("x;y\n1,250;2\n"), "thousands");
  check_contains(refusal("x,y\n"), "no holes");
  check_contains(refusal("x,y,Hole radius\n1,2,3\n"), "radius");
  check_contains(refusal("x,y,d\n1,2,-1\n"), "above 0");
  check_contains(refusal("1,2O\n3,4\n"), "line 1");
  check_contains(refusal("x,y\n1,2\n#DIV/0!,4\n"), "line 3");
  check_contains(refusal("#N/A,2\n3,4\n"), "line 1");
  check_contains(refusal("n/a,2\n3,4\n"), "line 1");
  check_contains(refusal("No.,x,y\nA,0,0\n#2,3,4\n"), "line 3");
  check_contains(refusal("id,east,north\n1,3,4\n"), "name its columns");
  check_contains(refusal(std::string(3'000'000, '\n')), "lines");
  check_contains(refusal("x,y,radius\n1,2,3\n"), "radius");
}

}  // namespace perfora::testing
