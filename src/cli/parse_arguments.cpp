#include "cli/parse_arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "core/options.hpp"

namespace perfora {
namespace {

void declare(CLI::App& app, const Flag& flag) {
  if (flag.value.empty()) {
    app.add_flag(flag.name)->description(flag.help)->disable_flag_override();
    return;
  }
  CLI::Option* const option = app.add_option(flag.name == "--output" ? "-o,--output" : flag.name);
  option->description(flag.help)->type_name(flag.value)->required(flag.times == Flag::Times::once);
  if (flag.times == Flag::Times::any) option->take_all();
}

Arguments arguments_of(const Command& command, const CLI::App& app) {
  for (const std::string& word : app.remaining()) {
    throw InputError("{} does not take \"{}\". {}", command.name, word,
                     suggest(word, names_of(command.flags)));
  }
  Arguments arguments;
  for (const Flag& flag : command.flags) {
    const Names& values = app.get_option(flag.name)->results();
    if (!values.empty()) arguments.given[flag.name] = values;
  }
  return arguments;
}

}  // namespace

std::optional<Invocation> parse_arguments(const std::vector<Command>& commands, int argc,
                                          const char* const* argv) {
  if (argc < 2) throw InputError("no command was given. Try: perfora --help");
  if (argv[1][0] != '-') find_named(commands, argv[1], "command");

  CLI::App app("Perfora: finite elements for perforated plates, and sparse solvers.", "perfora");
  app.set_version_flag("--version", "Perfora " PERFORA_VERSION);
  app.require_subcommand(1);
  for (const Command& command : commands) {
    CLI::App* const subcommand = app.add_subcommand(command.name, command.summary);
    subcommand->allow_extras()->set_version_flag("--version", "Perfora " PERFORA_VERSION);
    for (const Flag& flag : command.flags) declare(*subcommand, flag);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) throw InputError("{}. See --help.", error.what());
    app.exit(error);
    return std::nullopt;
  }
  const CLI::App& chosen = *app.get_subcommands().front();
  const Command& command = find_named(commands, chosen.get_name(), "command");
  return Invocation{&command, arguments_of(command, chosen)};
}

}  // namespace perfora
