// The plates that stand in for the papers' lost ones. All are of steel, in N and mm.
#pragma once

#include "papers/test_system.hpp"
#include "plate/model/model.hpp"
#include "shape/mesh/mesh.hpp"

namespace perfora {

struct TestPlate {
  std::string name;
  Mesh mesh;
  Model model;
  bool drops_held_nodes = false;  // otherwise their rows stay, with only a diagonal entry

  TestSystem system(Field field) const;
};

// Fitted to Yoshida's tables. They are also cases/yoshida-1.json and cases/yoshida-2.json.
TestPlate yoshida_model_1();
TestPlate yoshida_model_2();

// Fitted to nothing: 400 × 400 × 1, clamped, with 4 × 4 holes of diameter 50, under a pressure and
// its own weight along y. The program's own mesher makes elements of about `size`.
TestPlate perforated_plate(double size);

// For Taniguchi's plate: thin, clamped and under pressure, with square cells of side 10.
TestPlate square_plate(Index n_cells);

}  // namespace perfora
