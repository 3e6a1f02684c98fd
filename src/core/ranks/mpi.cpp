#include <mpi.h>

#include <climits>
#include <thread>
#include <utility>

#include "core/ranks/ranks.hpp"
#include "core/stopwatch.hpp"

namespace perfora::ranks {
namespace {

int n_ranks = 1;
int own_rank = 0;
int n_here = 1;
// For finish() alone, so that it cannot be taken for a sum that another rank is waiting in.
MPI_Comm ending = MPI_COMM_NULL;

}  // namespace

void start() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_size(MPI_COMM_WORLD, &n_ranks);
  MPI_Comm_rank(MPI_COMM_WORLD, &own_rank);
  MPI_Comm_dup(MPI_COMM_WORLD, &ending);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &n_here);
  MPI_Comm_free(&machine);
}

int count() { return n_ranks; }
int own() { return own_rank; }
int count_on_this_machine() { return n_here; }

// Summed on one rank and sent back, so that all get the same bits and take the same decisions.
void add_up(Out values) {
  if (n_ranks == 1) return;
  MPI_Reduce(own_rank == 0 ? MPI_IN_PLACE : values.data(), values.data(), count_of(values),
             MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
  MPI_Bcast(values.data(), count_of(values), MPI_DOUBLE, 0, MPI_COMM_WORLD);
}

bool leave_to_first() {
  n_ranks = 1;
  return std::exchange(own_rank, 0) == 0;
}

int finish(int status, const std::function<void()>& report) {
  int rank = 0;
  MPI_Comm_rank(ending, &rank);
  struct {
    int rank;
    int status;
  } failed{status == 0 ? INT_MAX : rank, status};
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &failed, 1, MPI_2INT, MPI_MINLOC, ending, &request);

  // The others may be waiting for this rank elsewhere. Lower ranks lose patience first, so that
  // only one speaks.
  const double patience = 2 + 0.5 * rank;
  const Stopwatch watch;
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) {
    if (status != 0 && watch.seconds() > patience) {
      report();
      MPI_Abort(MPI_COMM_WORLD, status);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  if (failed.rank == rank) report();
  MPI_Finalize();
  return failed.status;
}

}  // namespace perfora::ranks
