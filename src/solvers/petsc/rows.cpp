#include "solvers/petsc/rows.hpp"

#include <algorithm>
#include <deque>

namespace perfora {
namespace {

template <class Visit>
void for_each_own_block(const BlockMatrix& a, Visit visit) {
  const ranks::Range own = ranks::share_of(a.n_nodes());
  for (PetscInt i = own.first; i < own.end; ++i) {
    for (Offset k = a.row_start[i]; k < a.row_start[i + 1]; ++k)
      visit(i, PetscInt{a.column[k]}, a.block_at(k));
  }
}

}  // namespace

void create_matrix(const BlockMatrix& a, bool upper_only, OwnedMatrix& matrix) {
  const ranks::Range own = ranks::share_of(a.n_nodes());
  // A row's blocks in this rank's own columns, and in others. Some come mirrored from lower ranks.
  std::vector<PetscInt> near(own.size());
  std::vector<PetscInt> far(own.size());
  std::vector<double> mirrored(a.n_nodes());
  for_each_own_block(a, [&](PetscInt i, PetscInt j, const double*) {
    ++(own.holds(j) ? near : far)[i - own.first];
    if (upper_only || i == j) return;
    if (own.holds(j)) {
      ++near[j - own.first];
    } else {
      ++mirrored[j];
    }
  });
  ranks::add_up(mirrored);
  for (Index i = own.first; i < own.end; ++i) far[i - own.first] += std::lround(mirrored[i]);

  const PetscInt n_own = a.block * own.size();
  check(MatCreate(PETSC_COMM_WORLD, matrix.address()));
  check(MatSetSizes(matrix, n_own, n_own, a.n_unknowns(), a.n_unknowns()));
  check(MatSetType(matrix, upper_only ? MATSBAIJ : MATAIJ));
  check(MatXAIJSetPreallocation(matrix, a.block, near.data(), far.data(), near.data(), far.data()));
  check(MatSetOption(matrix, MAT_SYMMETRIC, PETSC_TRUE));
  check(MatSetOption(matrix, MAT_SYMMETRY_ETERNAL, PETSC_TRUE));
}

void copy_values(const BlockMatrix& a, Mat matrix) {
  PetscBool upper_only = PETSC_FALSE;
  check(PetscObjectTypeCompareAny(reinterpret_cast<PetscObject>(matrix), &upper_only, MATSEQSBAIJ,
                                  MATMPISBAIJ, ""));
  const int b = a.block;
  std::vector<double> turned(b * b);
  for_each_own_block(a, [&](PetscInt i, PetscInt j, const double* block) {
    check(MatSetValuesBlocked(matrix, 1, &i, 1, &j, block, INSERT_VALUES));
    if (upper_only || i == j) return;
    for (int k = 0; k < b * b; ++k) turned[k] = block[b * (k % b) + k / b];
    check(MatSetValuesBlocked(matrix, 1, &j, 1, &i, turned.data(), INSERT_VALUES));
  });
  check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
}

void attach_rigid_modes(In modes, Mat matrix) {
  PetscInt n = 0;
  check(MatGetSize(matrix, &n, nullptr));
  std::deque<OwnedVector> owned;
  std::vector<Vec> basis;  // PETSc wants it orthonormal
  for (std::size_t first = 0; first < modes.size(); first += n) {
    OwnedVector& mode = owned.emplace_back();
    check(MatCreateVecs(matrix, mode.address(), nullptr));
    spread(modes.subspan(first, n), mode);
    for (Vec earlier : basis) {
      double overlap = 0;
      check(VecDot(mode, earlier, &overlap));
      check(VecAXPY(mode, -overlap, earlier));
    }
    double length = 0;
    check(VecNormalize(mode, &length));
    if (length > 0) basis.push_back(mode);
  }
  if (basis.empty()) return;
  Owned<MatNullSpace, MatNullSpaceDestroy> space;
  check(MatNullSpaceCreate(PETSC_COMM_WORLD, PETSC_FALSE, count_of(basis), basis.data(),
                           space.address()));
  check(MatSetNearNullSpace(matrix, space));
}

void spread(In whole, Vec vector) {
  PetscInt first = 0;
  PetscInt end = 0;
  double* own = nullptr;
  check(VecGetOwnershipRange(vector, &first, &end));
  check(VecGetArray(vector, &own));
  std::copy_n(whole.begin() + first, end - first, own);
  check(VecRestoreArray(vector, &own));
}

void collect(Vec vector, Out whole) {
  PetscInt first = 0;
  PetscInt end = 0;
  const double* own = nullptr;
  check(VecGetOwnershipRange(vector, &first, &end));
  check(VecGetArrayRead(vector, &own));
  std::ranges::fill(whole, 0.0);
  std::copy_n(own, end - first, whole.begin() + first);
  check(VecRestoreArrayRead(vector, &own));
  ranks::add_up(whole);
}

}  // namespace perfora
