// The only file that includes CLI11, which is slow to compile.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/cli/terminal/parse.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::cli {
namespace {

bool IsPositional(const Option& option) { return option.name[0] != '-'; }

void Declare(const Option& option, CLI::App& app) {
  const std::string names =
      option.name + (option.alias.empty() ? "" : "," + option.alias);
  CLI::Option* declared = option.value.empty() && !IsPositional(option)
                              ? app.add_flag(names)
                              : app.add_option(names)->type_name(option.value);
  declared->description(option.help + (option.required ? " (required)" : ""));
  declared->group(option.heading);
  if (IsPositional(option)) {
    declared->required()->option_text(" ");
    if (option.repeatable) declared->expected(1, -1)->allow_extra_args();
  } else if (!option.value.empty()) {
    declared->take_all()->option_text(option.value);
  }
}

// An unknown option's value is taken for a positional, so options come first.
void RefuseExtras(const std::vector<std::string>& extras, const Syntax& syntax,
                  const std::string& hint) {
  std::vector<std::string> names = {"--help"};
  for (const Option& option : syntax.options) {
    if (!IsPositional(option)) names.push_back(option.name);
  }
  for (const std::string& word : extras) {
    if (word.size() < 2 || word[0] != '-' || word == "--") continue;
    const std::string name = word.substr(0, word.find('='));
    const std::string suggestion = Suggestion(name, names);
    FailInput("unknown option " + Quoted(name) +
              (suggestion.empty() ? hint : suggestion));
  }
  for (const std::string& word : extras) {
    if (word != "--") FailInput("unexpected argument " + Quoted(word) + hint);
  }
}

Invocation Collect(const CLI::App& app, const Syntax& syntax,
                   const std::string& hint) {
  Invocation::Texts texts;
  for (const Option& option : syntax.options) {
    const auto& values = app.get_option(option.name)->results();
    if (values.empty()) {
      if (option.required) FailInput(option.name + " is required" + hint);
      continue;
    }
    if (values.size() > 1 && !option.repeatable) {
      FailInput(option.name + " is given more than once");
    }
    for (const std::string& value : values) {
      // CLI11 takes the next word for the value, even if it is another option.
      if (value.empty() || (!IsPositional(option) && value.starts_with("--"))) {
        FailInput(option.name + " needs a value" + hint);
      }
      texts.emplace(option.name, value);
    }
  }
  return Invocation(std::move(texts));
}

}  // namespace

std::optional<Invocation> Parse(const Command& command, Words words) {
  const Syntax syntax = command.syntax(words);
  const std::string name = "lockstep " + std::string(command.name);
  const std::string hint = "; see '" + name + " --help'";

  CLI::App app(name + ": " + std::string(command.summary), name);
  app.set_help_flag("-h,--help", "show this help");
  app.allow_extras()->footer(syntax.footer);
  app.get_formatter()->column_width(26);
  for (const Option& option : syntax.options) Declare(option, app);
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    Print(app.help());
    return std::nullopt;
  } catch (const CLI::ArgumentMismatch&) {
    FailInput(Printable(words.back()) + " needs a value" + hint);
  } catch (const CLI::ParseError& error) {
    RefuseExtras(app.remaining(), syntax, hint);
    FailInput(Printable(error.what()) + hint);
  }
  RefuseExtras(app.remaining(), syntax, hint);
  return Collect(app, syntax, hint);
}

}  // namespace lockstep::cli
