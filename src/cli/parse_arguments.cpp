#include "cli/parse_arguments.hpp"

#include <fmt/ranges.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "core/decode.hpp"
#include "core/excerpt.hpp"
#include "core/options.hpp"
#include "core/ranks/ranks.hpp"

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
    if (word == "--") continue;
    throw InputError("{} does not take \"{}\". {}", command.name, word,
                     suggest(word, names_of(command.flags)));
  }
  Arguments arguments;
  for (const Flag& flag : command.flags) {
    const Names& values = app.get_option(flag.name)->results();
    const bool is_path = flag.value == "FILE" || flag.value == "DIR" || !flag.name.starts_with('-');
    for (const std::string& value : values) {
      if (is_path || is_utf8(value)) continue;
      throw InputError(
          "{} \"{}\" is not valid UTF-8. Set the terminal to UTF-8, and type it again.", flag.name,
          excerpt(value));
    }
    if (!values.empty()) arguments.given[flag.name] = values;
  }
  return arguments;
}

// Not so "-1e3", nor "-" alone.
bool starts_like_a_flag(const std::string& word) {
  return word.size() > 1 && word[0] == '-' &&
         (word[1] == '-' || std::isalpha(static_cast<unsigned char>(word[1])) != 0);
}

// CLI11 would take the next word for a value that was left out, even if that is another flag.
void require_values(const Command& command, const Names& words) {
  for (std::size_t k = 0; k < words.size() && words[k] != "--"; ++k) {
    const std::string& word = words[k];
    const std::string name = word == "-o" ? "--output" : word.substr(0, word.find('='));
    const auto flag = std::ranges::find(command.flags, name, &Flag::name);
    if (!name.starts_with('-') || flag == command.flags.end() || flag->value.empty()) continue;
    if (word == name + '=') throw InputError("{} is empty. Give it its {}.", name, flag->value);
    const bool takes_next = word.find('=') == std::string::npos;
    if (takes_next && k + 1 < words.size() && starts_like_a_flag(words[k + 1])) {
      throw InputError(
          "{0} needs its {1}, but is followed by {2}. If that is meant, write {0}={2}.", name,
          flag->value, words[k + 1]);
    }
  }
}

// PETSc's users write "--solver petsc -pc_type gamg -ksp_view". Takes such words out, and gives
// them as a spec's options.
Names take_petsc_options(Names& words) {
  const auto is_option = [](const std::string& word) {
    return starts_like_a_flag(word) &&
           lowercase(word).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_", 1) ==
               std::string::npos &&
           word.find('_') != std::string::npos;
  };
  Names options;
  for (auto word = words.begin();
       (word = std::find_if(word, words.end(), is_option)) != words.end();) {
    const auto next = word + 1;
    const bool has_value = next != words.end() && (!next->starts_with('-') || parse_number(*next));
    options.push_back(word->substr(1) + '=' + (has_value ? *next : ""));
    word = words.erase(word, has_value ? next + 1 : next);
  }
  if (!options.empty()) std::erase(words, "--");
  return options;
}

void add_petsc_options(const Names& options, Arguments& arguments) {
  if (options.empty()) return;
  if (parse_spec(arguments.text("--solver").value_or("")).name != "petsc") {
    throw InputError("-{} looks like an option of PETSc's, which needs --solver petsc.",
                     split(options[0], '=')[0]);
  }
  std::string& spec = arguments.given["--solver"][0];
  spec +=
      fmt::format("{}{}", spec.find(':') == std::string::npos ? ':' : ',', fmt::join(options, ","));
}

}  // namespace

std::optional<Invocation> parse_arguments(const std::vector<Command>& commands, int argc,
                                          const char* const* argv) {
  if (argc < 2) throw InputError("no command was given. Try: perfora --help");
  Names words(argv + 1, argv + argc);
  if (!words[0].starts_with('-')) require_values(find_named(commands, words[0], "command"), words);

  CLI::App app("Perfora: finite elements for perforated plates, and sparse solvers.", "perfora");
  app.set_version_flag("--version", "Perfora " PERFORA_VERSION);
  app.require_subcommand(1);
  for (const Command& command : commands) {
    CLI::App* const subcommand = app.add_subcommand(command.name, command.summary);
    subcommand->allow_extras()->set_version_flag("--version", "Perfora " PERFORA_VERSION);
    for (const Flag& flag : command.flags) declare(*subcommand, flag);
  }
  const Names petsc_options = take_petsc_options(words);
  try {
    app.parse(Names(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) throw InputError("{}. See --help.", error.what());
    if (ranks::own() == 0) app.exit(error);
    return std::nullopt;
  }
  const CLI::App& chosen = *app.get_subcommands().front();
  const Command& command = find_named(commands, chosen.get_name(), "command");
  Arguments arguments = arguments_of(command, chosen);
  add_petsc_options(petsc_options, arguments);
  return Invocation{&command, arguments};
}

}  // namespace perfora
