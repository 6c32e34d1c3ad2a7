// The only file that includes CLI11, which is slow to compile. It splits the words; the declarations judge the values.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <gecode/graph/bio/error.hh>

#include "program/cli/declarations.hh"

namespace Gecode::Graphs::Cli {
namespace {

using Kind = Declaration::Kind;

CLI::Option* add(CLI::App& app, const Declaration& argument) {
  if (argument.kind == Kind::Flag) return app.add_flag(argument.name)->disable_flag_override();
  const std::string place = "file" + std::to_string(app.get_options().size());
  CLI::Option* option = app.add_option(argument.positional() ? place : argument.name);
  if (argument.positional() && argument.kind != Kind::File) option->expected(1, -1)->allow_extra_args();
  return option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void rejectLeftovers(const CLI::App& app) {
  for (const std::string& word : app.remaining()) {
    if (word == "--") continue;
    const bool option = word.size() > 1 && word[0] == '-';
    throw InputError(option ? "unknown option " + word : "unexpected argument \"" + word + "\"");
  }
}

void store(Declaration& argument, const CLI::Option& given) {
  const bool required = argument.kind == Kind::File || argument.kind == Kind::Files;
  if (required && given.empty()) throw InputError(argument.meta + " is missing");
  if (argument.kind == Kind::Single && given.count() > 1) {
    throw InputError(argument.spellings().back() + " is given more than once");
  }
  for (const std::string& value : given.results()) {
    if (value.empty() && argument.kind != Kind::Flag) {
      throw InputError((argument.positional() ? argument.meta : argument.spellings().back()) + " is empty");
    }
    argument.take(value);
    argument.given.push_back(value);
  }
}

void checkExclusive(const CLI::App& app, const std::vector<std::string>& names) {
  std::string first;
  for (const std::string& declared : names) {
    const std::string name = declared.substr(declared.find(',') + 1);
    if (app.count(name) == 0) continue;
    if (!first.empty()) throw InputError(first.append(" and ").append(name).append(" cannot be used together"));
    first = name;
  }
}

}  // namespace

void parse(const std::vector<Declarations*>& declared, const std::vector<std::string>& words) {
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  std::vector<std::pair<Declaration*, const CLI::Option*>> options;
  for (Declarations* part : declared) {
    for (Declaration& argument : part->arguments) options.emplace_back(&argument, add(app, argument));
  }
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    const std::string message = error.what();
    const bool valueMissing = message.find("1 required") != std::string::npos;
    throw InputError(valueMissing ? words.back() + " needs a value" : message);
  }
  rejectLeftovers(app);
  for (const auto& [argument, given] : options) store(*argument, *given);
  for (const Declarations* part : declared) {
    for (const auto& group : part->exclusiveGroups) checkExclusive(app, group);
  }
}

}  // namespace Gecode::Graphs::Cli
