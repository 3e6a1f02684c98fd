#include "shape/geometry/tables/hole_table.hpp"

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
  for (const char* header :
       {"\"X\n(cm)\",\"Y\n(cm)\",D", "x,y,d\ncm,cm,cm", "x,y,d\n[mm],[mm],[cm]",
        "X (centimetres),Y,D", "All sizes in cm\nx,y,d", "# Units: cm", "x,y,d\n1 cm,2,3",
        "x,y,d,unit\n1,2,3,cm"}) {
    check_contains(refusal(header, "mm"), "unit cm, but all must have mm");
  }
  check_contains(refusal("x,y,d\n1,2,0.5\"", "mm"), "line 2: the diameter has the unit in");
  write_file(folder / "holes.csv", "x (mm),y (mm)\n1,2\n");
  CHECK(read_hole_table(folder / "holes.csv", "mm").rows.size() == 1);
}

TEST_CASE("a table reads the same however a spreadsheet saved it") {
  std::string utf16 = "\xFF\xFE";
  for (const char c : std::string("x\ty\td\r\n1.5\t2\t0.5\r\n-3\t4.25\t1\r\n")) utf16 += {c, '\0'};
  for (const std::string& text :
       Names{"x,y,diameter\n1.5,2,0.5\n-3,4.25,1\n",
             "1.5,2,0.5\n-3,4.25,1",
             "1.5  2 0.5\n -3 4.25 1\n",
             utf16,
             "\xEF\xBB\xBFX;Y;Diameter\r\n1,5;2;0,5\r\n;;\r\n-3;4,25;1\r\n\r\n",
             "x,y,Dia.\n1.5,2,0.5\n-3,4.25,1",
             "x,y,hole_diameter\n1.5,2,0.5\n-3,4.25,1",
             "x,y,Ø [mm]\n1.5,2,0.5\n-3,4.25,1",
             "1,5;2;0,5\r-3;4,25;1\r",
             "Y-pos,X-pos,D\n2,1.5,0.5\n#7,8,9\n4.25,-3,1\n",
             "Plan\n# one, two, 3\n1.5,2,0.5\n# 7,8,9\n-3,4.25,1",
             "Plan, sheet 2\n\nNo.,Diameter (mm),Y (mm),X (mm),\nA,0.5,2,1.5,\nB,1,4.25,-3,\n",
             "\"Y\n(mm)\",\"X\n(mm)\",\"Diameter\n(mm)\"\n2,1.5,0.5\n4.25,-3,1\n",
             "name,x,y,d\n\"a \"\"b\"\",\n7,8,9\",1.5,2,0.5\nc,-3,4.25,1\n",
             "x,y,note,d\n1.5,2,1/2\" NPT,0.5\n-3,4.25,3/4\" NPT,1\n",
             "x,y,d\nmm,mm,mm\n1.5,2,0.5\n-3,4.25,1",
             "X (mm) Y (mm) D (mm)\n1.5 2 0.5\n-3 4.25 1",
             "TAG,X LOC,Y LOC,SIZE\nA1,1.5,2,Ø0.5\nA2,-3,4.25,1 THRU",
             "Holes at x and y\nx,y,d\n1.5 mm,2mm,⌀0.5 mm\n-3,4.25,%%c1 THRU ALL",
             "x,y,d\n-,[-],mm\n1.5,2,0.5\n-3,4.25,1",
             "# x y d\n1.5 2 0.5\n-3 4.25 1",
             "sep=,\n\"x\",\"y\",\"d\"\n\"1,5\",\"2\",\"0,5\"\n# spare\n\"-3\",\"4,25\",\"1\"\n"}) {
    CAPTURE(text);
    const std::vector<HoleRow> rows = read_text(text);
    REQUIRE(rows.size() == 2);
    CHECK((rows[0].center == Point{1.5, 2} && rows[0].diameter == 0.5));
    CHECK((rows[1].center == Point{-3, 4.25} && rows[1].diameter == 1));
  }
}

TEST_CASE("a column that is not used, and a diameter that is missing, are pointed out") {
  const ScratchFolder folder;
  const auto warned = [&](const std::string& text) {
    write_file(folder / "holes.csv", text);
    std::string all;
    for (const Warning& warning : read_hole_table(folder / "holes.csv").warnings)
      all += warning.code + ": " + warning.message;
    return all;
  };
  check_contains(warned("x,y,Drill\n1,2,3\n"), "column-unused: the column \"Drill\"");
  check_contains(warned("Thread,x,y\nM8,2,3\n"), "\"Thread\"");
  check_contains(warned("x,y,d,Size,angle\n1,2,3,4,30\n"), "\"angle\"");
  check_contains(warned("x,y,d\n1,2,3\n4,5,\n"), "no diameter on line 3");
  check_contains(warned("1,2\n4,5,1\n"), "diameter-missing");
  CHECK(warned("id,x,y,z,note\n1,1,2,0,spare\n") == "");
  CHECK(warned(",x,y\n1,1,2\n") == "");
  CHECK(warned("1,2\n3,4\n") == "");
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
  check_contains(refusal("\"X\n(mm)\",\"Y\n(mm)\",\"Radius\n(mm)\"\n1,2,3\n"), "radius");
  check_contains(refusal("x,y,note\n1,2,\"a\nb\"\n3,four\n"), "line 4");
  check_contains(refusal("x,y,note\n1,2,\"open\n3,4,\"spare\n"),
                 "line 2: a cell starts with a quote");
  check_contains(refusal("x,y,size\n1,2,R5\n"), "\"R5\"");
  check_contains(refusal("x,y,size\n1,2,Ø5 x 10 DEEP\n"), "DEEP");
  check_contains(refusal("id,x,y\nA,1,2\nB,3,4\nTotal,4,6\n"), "line 4: the row \"Total\"");
  check_contains(refusal("id,x,y\nA,,\nB,3,4\n"), "line 2");
  check_contains(refusal("Hole No X Y D\n1 2 3 4\n"), "one word");
}

}  // namespace perfora::testing
