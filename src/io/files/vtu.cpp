#include "io/files/vtu.hpp"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkTypeInt32Array.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <cerrno>
#include <cstring>
#include <fstream>

#include "io/files/grid_writer.hpp"

namespace perfora {
namespace {

// Gives an array the first of value_at(node)'s numbers for each node, as many as it has components.
template <class ValueAt>
void fill_array(vtkDoubleArray& array, Index n_nodes, const ValueAt& value_at) {
  const int n_components = array.GetNumberOfComponents();
  array.SetNumberOfTuples(n_nodes);
  double* const numbers = array.GetPointer(0);
#pragma omp parallel for
  for (Index node = 0; node < n_nodes; ++node) {
    const Triple value = value_at(node);
    std::copy_n(value.begin(), n_components, numbers + n_components * node);
  }
  array.Modified();
}

// What value_at refers to must last until the grid is written.
template <class ValueAt>
void add_array(vtkUnstructuredGrid& grid, Fillers& fillers, const std::string& name,
               int n_components, const ValueAt& value_at, const Names& components = {}) {
  const vtkNew<vtkDoubleArray> array;
  array->SetNumberOfComponents(n_components);
  array->SetName(escape_markup(name).c_str());  // VTK writes it into its XML just as it is
  for (Index c = 0; c < count_of(components); ++c)
    array->SetComponentName(c, components[c].c_str());
  grid.GetPointData()->AddArray(array);
  const auto n_nodes = static_cast<Index>(grid.GetNumberOfPoints());
  fillers[array] = [filled = array.Get(), n_nodes, value_at] {
    fill_array(*filled, n_nodes, value_at);
  };
}

// The cells of the mesh, and then a line for each beam.
void set_mesh(vtkUnstructuredGrid& grid, const Mesh& mesh, const std::vector<BeamLine>& beams) {
  const vtkNew<vtkDoubleArray> places;
  places->SetNumberOfComponents(3);
  fill_array(*places, count_of(mesh.nodes), [&](Index node) {
    return Triple{mesh.nodes[node].x, mesh.nodes[node].y, 0};
  });
  const vtkNew<vtkPoints> points;
  points->SetData(places);
  grid.SetPoints(points);

  const vtkNew<vtkTypeInt32Array> starts;
  const vtkNew<vtkTypeInt32Array> corners;
  const vtkNew<vtkUnsignedCharArray> types;
  const vtkNew<vtkIntArray> zones;
  const vtkNew<vtkIntArray> stiffeners;
  starts->InsertNextValue(0);
  const auto add = [&](const auto& nodes, VTKCellType type, Index zone, Index stiffener) {
    for (const Index node : nodes) corners->InsertNextValue(node);
    starts->InsertNextValue(static_cast<int>(corners->GetNumberOfValues()));
    types->InsertNextValue(type);
    zones->InsertNextValue(zone);
    if (!beams.empty()) stiffeners->InsertNextValue(stiffener);
  };
  for (const Cell& cell : mesh.cells)
    add(cell, cell.size() == 4 ? VTK_QUAD : VTK_TRIANGLE, cell.zone, 0);
  for (const BeamLine& beam : beams)
    add(std::array{beam.from, beam.to}, VTK_LINE, -1, beam.stiffener + 1);
  const vtkNew<vtkCellArray> cells;
  cells->SetData(starts, corners);
  grid.SetCells(types, cells);
  zones->SetName("zone");
  if (mesh.parts.zones.size() > 1) grid.GetCellData()->AddArray(zones);
  stiffeners->SetName("stiffener");
  if (!beams.empty()) grid.GetCellData()->AddArray(stiffeners);
}

// One number for each beam, after a 0 for each cell of the plate.
void add_beam_array(vtkUnstructuredGrid& grid, Fillers& fillers, const std::string& name,
                    const std::vector<BeamValues>& beams, double BeamValues::*part) {
  const vtkNew<vtkDoubleArray> array;
  array->SetName(escape_markup(name).c_str());
  grid.GetCellData()->AddArray(array);
  const auto n_cells = static_cast<Index>(grid.GetNumberOfCells());
  fillers[array] = [filled = array.Get(), n_cells, &beams, part] {
    const Index first = n_cells - count_of(beams);
    fill_array(*filled, n_cells,
               [&](Index cell) { return Triple{cell < first ? 0 : beams[cell - first].*part}; });
  };
}

void add_load_case(vtkUnstructuredGrid& grid, Fillers& fillers, const StaticResult& result) {
  const std::string prefix = result.name.empty() ? "" : result.name + '/';
  const auto add = [&](const char* name, int n_components, const auto& value_of,
                       const Names& components = {}) {
    const auto value_at = [&result, value_of](Index node) {
      return value_of(result.at_nodes[node]);
    };
    add_array(grid, fillers, prefix + name, n_components, value_at, components);
  };
  add("von_mises", 1, [](const PointValues& p) { return Triple{p.von_mises}; });
  add("displacement", 3, [](const PointValues& p) {
    return Triple{p.displacement[membrane][0], p.displacement[membrane][1],
                  p.displacement[bending][0]};
  });
  add("rotation", 3, [](const PointValues& p) {
    return Triple{p.displacement[bending][1], p.displacement[bending][2],
                  p.displacement[membrane][2]};
  });
  add("stress", 3, [](const PointValues& p) { return p.stress[membrane]; }, {"xx", "yy", "xy"});
  add("moment", 3, [](const PointValues& p) { return p.stress[bending]; }, {"xx", "yy", "xy"});
  add("shear_force", 3, [](const PointValues& p) { return Triple{p.shear.x, p.shear.y, 0}; });
  if (result.beams.empty()) return;
  add_beam_array(grid, fillers, prefix + "stiffener_stress", result.beams, &BeamValues::stress);
  add_beam_array(grid, fillers, prefix + "stiffener_force", result.beams, &BeamValues::force);
  add_beam_array(grid, fillers, prefix + "stiffener_moment", result.beams, &BeamValues::moment);
}

}  // namespace

void write_vtu(const Path& path, const Mesh& mesh, const Results& results) {
  vtkObject::GlobalWarningDisplayOff();
  const vtkNew<vtkUnstructuredGrid> grid;
  set_mesh(*grid, mesh, results.beams);
  Fillers fillers;
  for (const StaticResult& result : results.load_cases) add_load_case(*grid, fillers, result);
  for (std::size_t k = 0; k < results.modes.size(); ++k) {
    add_array(*grid, fillers, fmt::format("mode_{}", k + 1), 3,
              [&results, k](Index node) { return results.modes[k].shape[node]; });
  }
  // What ParaView warps and colours by, unless told otherwise.
  vtkPointData& data = *grid->GetPointData();
  if (!results.modes.empty()) data.SetActiveVectors(data.GetArrayName(0));
  if (!results.load_cases.empty()) {
    data.SetActiveScalars(data.GetArrayName(0));
    data.SetActiveVectors(data.GetArrayName(1));
  }

  std::ofstream file(path, std::ios::binary);
  const vtkSmartPointer<GridWriter> writer = GridWriter::make(file, std::move(fillers));
  writer->SetInputData(grid);
  writer->SetHeaderTypeToUInt64();
  writer->SetCompressorTypeToNone();
  // Appended data would be faster. But ParaView 5.11 with Expat 2.6 or later cannot open it, and
  // meshio 5 mixes up its arrays when it is raw.
  writer->SetDataModeToBinary();
  try {
    // Left to find a full disk by itself, VTK crashes or claims success.
    file.exceptions(std::ios::failbit | std::ios::badbit);
    writer->Write();
    file.close();
  } catch (const std::exception&) {
    // Not only ios::failure: a stream whose flush fails as VTK sets its locale throws bad_cast.
    if (file.good() && errno != ENOSPC && errno != EDQUOT) throw;
    throw MachineError("cannot write {}: {}", path.string(), std::strerror(errno));
  }
}

}  // namespace perfora
