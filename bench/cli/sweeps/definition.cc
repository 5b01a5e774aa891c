#include <algorithm>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/cli/options/parameters.h>
#include <lockstep/bench/cli/options/requests.h>
#include <lockstep/bench/cli/sweeps/definition.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/open_text.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/text_input.h>

namespace lockstep::cli {
namespace {

struct Paragraph {
  Invocation::Texts texts;
  std::string place;  // The file and the first line, for messages.
};

// `texts`, and of `defaults` the options that it lacks.
Invocation::Texts WithDefaults(const Invocation::Texts& texts,
                               const Invocation::Texts& defaults) {
  Invocation::Texts all = texts;
  for (const auto& entry : defaults) {
    if (!texts.contains(entry.first)) all.insert(entry);
  }
  return all;
}

// The value is the rest of the line, so it needs no quotes.
void ReadOptionLine(std::string_view line, const Syntax& syntax,
                    const std::string& place, Invocation::Texts& texts) {
  const size_t end = std::min(line.find_first_of(" \t="), line.size());
  const std::string name(line.substr(0, end));
  std::string_view value = TrimBlanks(line.substr(end));
  if (value.starts_with('=')) value = TrimBlanks(value.substr(1));

  std::vector<std::string> names;
  for (const Option& option : syntax.options) {
    names.push_back(option.name);
    if (name != option.name && name != option.alias) continue;
    if (value.empty() && !option.value.empty()) {
      FailInput(absl::StrCat(place, ": ", name, " needs a value"));
    }
    if (!option.repeatable && texts.contains(option.name)) {
      FailInput(absl::StrCat(place, ": ", name, " is given more than once"));
    }
    texts.emplace(option.name, value.empty() ? "true" : value);
    return;
  }
  FailInput(place + ": unknown option " + Quoted(name) +
            Suggestion(name, names));
}

// A paragraph of defaults is not returned, unless there is no other.
std::vector<Paragraph> ReadDefinition(const std::string& path,
                                      const Syntax& syntax) {
  const std::string contents = ReadText(path);
  std::string_view text = contents;
  std::vector<Paragraph> paragraphs;
  Invocation::Texts defaults;
  Paragraph open;
  const auto close = [&] {
    const bool runs = open.texts.contains("--algorithm");
    open.texts = WithDefaults(open.texts, defaults);
    if (runs) {
      paragraphs.push_back(open);
    } else {
      defaults = open.texts;
    }
    open = {};
  };
  for (uint64_t number = 1; !text.empty(); ++number) {
    const std::string_view line = TrimBlanks(TakeLine(text));
    if (line.empty()) close();
    if (line.empty() || line.starts_with('#')) continue;
    const std::string place = absl::StrCat(Printable(path), ", line ", number);
    if (open.texts.empty()) open.place = place;
    ReadOptionLine(line, syntax, place, open.texts);
  }
  close();
  if (paragraphs.empty()) paragraphs.push_back({defaults, Printable(path)});
  return paragraphs;
}

void AddLists(const Invocation::Texts& texts, const Syntax& syntax,
              experiment::Planner& planner) {
  for (const std::string option : {"--algorithm", "--graph"}) {
    if (!texts.contains(option))
      FailInput(option + " is required; see 'lockstep sweep --help'");
  }
  experiment::Planner::Lists lists;
  for (const auto& [option, text] : texts) {
    if (syntax.Has(option)) lists.emplace(PlainName(option), text);
  }
  planner.Add(lists);
}

}  // namespace

Syntax PlanSyntax() {
  return WithOptions(
      {
          {.name = "--algorithm",
           .value = "LIST",
           .help = "names from 'lockstep list'",
           .alias = "--algorithms",
           .repeatable = true},
          {.name = "--graph",
           .value = "GRAPH",
           .help = "a file or a generator; give the option once for each",
           .alias = "--graphs",
           .repeatable = true},
          {"--repeats", "R",
           "do each run R times, to see the noise in its time"},
      },
      experiment::kSweepUses);
}

std::vector<experiment::Job> PlanSweep(const Invocation& invocation) {
  Syntax syntax = PlanSyntax();
  AddAllParameterOptions(syntax);
  experiment::Planner planner;
  if (const auto path = invocation.Find("--file")) {
    for (const Paragraph& paragraph : ReadDefinition(*path, syntax)) {
      try {
        AddLists(WithDefaults(invocation.texts(), paragraph.texts), syntax,
                 planner);
      } catch (const Failure& failure) {
        FailInput("from " + paragraph.place + ": " + failure.what());
      }
    }
  } else {
    AddLists(invocation.texts(), syntax, planner);
  }
  return std::move(planner).Finish();
}

}  // namespace lockstep::cli
