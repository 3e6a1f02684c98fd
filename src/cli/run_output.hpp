// What the commands do with a finished run.
#pragma once

#include "cli/console.hpp"
#include "cli/output_folder.hpp"
#include "core/stopwatch.hpp"
#include "plate/study/run.hpp"

namespace perfora {

// For --export-matrices.
void write_matrices(const Case& study, const Mesh& mesh, OutputFolder& output);

// Writes its files and prints its answer. Then, under --strict, throws FailedCheck if a check
// fails.
void deliver_run(const Case& study, Run& run, const Arguments& arguments, OutputFolder& output,
                 Console& console, const Stopwatch& total);

}  // namespace perfora
