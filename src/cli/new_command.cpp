#include "cli/console.hpp"
#include "cli/plate_commands.hpp"
#include "core/options.hpp"

namespace perfora {
namespace {

struct Template {
  std::string name;
  std::string title;
  std::string text;
};

// The build makes this list of the files in cases/.
const std::vector<Template>& templates() {
  static const std::vector<Template> all = {
#include "templates.inc"
  };
  return all;
}

void print_template(const Arguments& arguments) {
  Console console(arguments);
  if (const std::optional<std::string> name = arguments.text("TEMPLATE")) {
    return console.answer(find_named(templates(), Path(*name).stem().string(), "template").text, "",
                          {});
  }
  std::vector<Names> rows;
  for (const Template& example : templates()) rows.push_back({example.name, example.title});
  console.answer(format_table(rows, "ll"), "", {});
}

}  // namespace

Command new_command() {
  return {"new",
          "Print a case to start from, or list them",
          {{"TEMPLATE", "NAME", "Leave it out for the list"}},
          print_template};
}

}  // namespace perfora
