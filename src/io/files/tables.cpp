#include "io/files/tables.hpp"

namespace perfora {
namespace {

void write_table(const Path& path, std::string_view header, std::size_t n_rows,
                 const std::vector<StaticResult>& load_cases,
                 const std::function<std::string(const StaticResult&, std::size_t)>& row_of) {
  const bool named = !load_cases.front().name.empty();
  TextWriter file(path);
  file.print("{}{}\n", named ? "load_case," : "", header);
  for (const StaticResult& result : load_cases) {
    for (std::size_t k = 0; k < n_rows; ++k)
      file.print("{}{}\n", named ? escape_csv(result.name) + ',' : "", row_of(result, k));
  }
  file.close();
}

}  // namespace

void write_holes(const Path& path, const Parts& parts,
                 const std::vector<StaticResult>& load_cases) {
  write_table(path, "name,x,y,von_mises,peak_x,peak_y,face", parts.openings.size(), load_cases,
              [&](const StaticResult& result, std::size_t k) {
                const Opening& hole = parts.openings[k];
                const Peak& peak = result.openings[k];
                return fmt::format("{},{},{},{},{},{},{}", escape_csv(hole.name), hole.center.x,
                                   hole.center.y, peak.value, peak.at.x, peak.at.y, peak.face());
              });
}

void write_ligaments(const Path& path, const Parts& parts,
                     const std::vector<StaticResult>& load_cases) {
  write_table(path, "from,to,width,membrane,membrane_plus_bending", parts.ligaments.size(),
              load_cases, [&](const StaticResult& result, std::size_t k) {
                const Ligament& ligament = parts.ligaments[k];
                return fmt::format("{},{},{:.12g},{},{}", escape_csv(ligament.from),
                                   escape_csv(ligament.to), ligament.width(),
                                   result.ligaments[k].membrane,
                                   result.ligaments[k].membrane_plus_bending);
              });
}

}  // namespace perfora
