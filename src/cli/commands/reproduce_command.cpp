#include "cli/commands/commands.hpp"

#include "cli/console.hpp"
#include "cli/output_folder.hpp"
#include "cli/process/threads.hpp"
#include "core/machine.hpp"
#include "io/files/msh.hpp"
#include "papers/catalog.hpp"
#include "papers/paper_pages.hpp"
#include "papers/paper_rows.hpp"
#include "papers/plates.hpp"

namespace perfora {
namespace {

// Lines of at most 100 columns: the first after `lead`, and the others indented as far.
std::string wrapped(std::string_view text, const std::string& lead) {
  constexpr std::size_t width = 100;
  std::string lines;
  std::string line = lead;
  for (const std::string_view word : split(text, ' ')) {
    if (line.size() + 1 + word.size() > width) {
      lines += std::exchange(line, std::string(lead.size(), ' ')) + '\n';
    }
    line += fmt::format(" {}", word);
  }
  return lines + line + '\n';
}

std::string terminal_text(const std::vector<PaperSection>& sections) {
  std::string text;
  for (const PaperSection& section : sections) {
    text += section.heading + '\n';
    if (section.opens_paper) text += std::string(section.heading.size(), '=') + '\n';
    for (const std::string& paragraph : section.paragraphs) text += wrapped(paragraph, " ");
    if (!section.table.rows.empty())
      text += '\n' + format_table(section.table.rows, section.table.align);
    for (const std::string& item : section.items) text += wrapped(item, "  -");
    text += '\n';
  }
  return text;
}

void reproduce(const Arguments& arguments) {
  std::vector<Paper> chosen = paper_catalog();
  if (const std::optional<std::string> name = arguments.text("PAPER"); name && *name != "all") {
    chosen = {find_named(chosen, *name, "paper")};
  }
  constexpr std::size_t most_bytes = 150'000'000;
  require_memory("reproduce", most_bytes, arguments.memory_limit());
  // The papers compare methods on one processor, and short runs on several are erratic to time.
  if (!arguments.has("--threads")) set_threads(1);
  Console console(arguments);
  OutputFolder folder(arguments.output_folder("reproduce"), {}, "reproduce");

  std::vector<Reproduction> papers;
  for (const Paper& paper : chosen) {
    papers.emplace_back(paper.reproduce(console.progress())).paper = paper.name;
    if (paper.reproduce != reproduce_yoshida) continue;
    write_msh(folder.stage("yoshida-1.msh"), yoshida_model_1().mesh);
    write_msh(folder.stage("yoshida-2.msh"), yoshida_model_2().mesh);
  }
  const std::vector<PaperSection> sections = paper_sections(papers);
  const std::string rows = paper_rows_json(papers);
  write_file(folder.stage("reproduce.html"), papers_html(sections));
  write_file(folder.stage("reproduce.md"), papers_markdown(sections));
  write_file(folder.stage("reproduce.json"), rows);
  folder.commit();
  console.answer(terminal_text(sections) + folder.describe(), rows, folder.warnings());
}

}  // namespace

Command reproduce_command() {
  std::vector<Flag> flags = with_common_flags(
      {{"PAPER", "NAME", list_of(names_of(paper_catalog())) + " (default: all)"}});
  for (Flag& flag : flags) {
    if (flag.name == "--output") flag.help = "Folder for the results (default: output/reproduce)";
    if (flag.name == "--threads") flag.help = "Threads to use (default: one, as in the papers)";
    if (flag.name == "--json") flag.help = "Print the rows as JSON";
  }
  return {"reproduce", "Recompute the tables and figures of five papers on solvers", flags,
          reproduce};
}

}  // namespace perfora
