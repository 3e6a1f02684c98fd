// A rank's own rows of our matrices and vectors, as PETSc's.
#pragma once

#include <petscmat.h>

#include "solvers/matrix/block_matrix.hpp"
#include "solvers/petsc/library.hpp"

namespace perfora {

using OwnedMatrix = Owned<Mat, MatDestroy>;
using OwnedVector = Owned<Vec, VecDestroy>;

// Makes room for the pattern of `a`: its upper triangle alone, or all of it.
void create_matrix(const BlockMatrix& a, bool upper_only, OwnedMatrix& matrix);
void copy_values(const BlockMatrix& a, Mat matrix);

// For multigrid, which must reproduce them on its coarse levels.
void attach_rigid_modes(In modes, Mat matrix);

// Our vectors are whole on every rank.
void spread(In whole, Vec vector);
void collect(Vec vector, Out whole);

}  // namespace perfora
