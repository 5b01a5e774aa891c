#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include <lockstep/bench/cli/terminal/manual.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/generators.h>
#include <lockstep/engine/io/load.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep::cli {
namespace {

// One line, none of which roff takes for a request.
std::string RoffLine(std::string_view text) {
  return "\\&" +
         absl::StrReplaceAll(
             Printable(text),
             {{"\\", "\\e"}, {"-", "\\-"}, {"'", "\\(aq"}, {"^", "\\(ha"}}) +
         '\n';
}

std::string RoffItem(std::string_view term, std::string_view meaning) {
  return ".TP\n.B\n" + RoffLine(term) + RoffLine(meaning);
}

std::string RoffOption(const Option& option) {
  return RoffItem(option.name + (option.alias.empty() ? "" : ", ") +
                      option.alias + (option.value.empty() ? "" : " ") +
                      option.value,
                  option.help + (option.required ? " (required)" : ""));
}

std::string RoffCommand(const Command& command) {
  const Syntax syntax = command.syntax({});
  std::string usage = "lockstep " + std::string(command.name);
  std::string items;
  for (const Option& option : syntax.options) {
    if (option.name[0] != '-') {
      usage += " " + option.name + (option.repeatable ? "..." : "");
    }
    if (!option.heading.empty()) items += RoffOption(option);
  }
  std::string text = ".SS\n" + RoffLine(usage + " [OPTIONS]") +
                     RoffLine(command.summary) + items;
  // The algorithms have a section of their own.
  const std::string footer =
      syntax.footer.substr(0, syntax.footer.find("Algorithms:\n"));
  for (const absl::string_view paragraph :
       absl::StrSplit(footer, "\n\n", absl::SkipWhitespace())) {
    text += ".PP\n" + RoffLine(absl::StrReplaceAll(paragraph, {{"\n", " "}}));
  }
  return text;
}

std::string RoffAlgorithm(const Algorithm& algorithm, const Command& run) {
  std::string text = ".SS\n" + RoffLine(algorithm.name) +
                     RoffLine(algorithm.summary) + ".br\n" +
                     RoffLine("Guarantee: " + algorithm.promise);
  for (const Option& option : run.syntax({&algorithm.name, 1}).options) {
    if (option.heading.starts_with("Parameters")) text += RoffOption(option);
  }
  return text;
}

}  // namespace

std::string ManualPage(Commands commands, const std::string& version) {
  std::string page = absl::StrCat(".TH LOCKSTEP 1 \"\" \"lockstep ", version,
                                  "\"\n", R"roff(.nh
.ad l
.SH NAME
lockstep \- run synchronous distributed algorithms and count their costs
.SH SYNOPSIS
.B lockstep
.IR COMMAND " [" ARGUMENTS ]
.br
.B lockstep
.BR \-\-help " | " \-\-version " | " \-\-manual " | " \-\-completion
.SH DESCRIPTION
lockstep runs an algorithm on every node of a graph, verifies the output, and
counts the rounds, messages and bits that a network would need.
.B \-\-manual
prints this page, and
.B \-\-completion
a script that lets bash complete command lines.
.SH COMMANDS
)roff");
  for (const Command* command : commands) page += RoffCommand(*command);
  page += ".SH ALGORITHMS\n";
  for (const Command* command : commands) {
    if (command->name != "run") continue;
    for (const Algorithm* algorithm : Algorithms()) {
      page += RoffAlgorithm(*algorithm, *command);
    }
  }
  page += ".SH GENERATORS\n";
  for (const GeneratorInfo& generator : Generators()) {
    page += RoffItem(generator.syntax, generator.summary);
  }
  page += ".SH FORMATS\n";
  for (const FormatInfo& format : Formats()) {
    page += RoffItem(format.name, format.summary);
  }
  return page + ".SH EXIT STATUS\n" + RoffItem("0", "success") +
         RoffItem("1",
                  "a wrong answer, a broken rule of the model, a regression, "
                  "or a sweep with a failed run") +
         RoffItem("2", "bad usage or input") +
         RoffItem("3", "a limit was reached") + ".SH ENVIRONMENT\n" +
         RoffItem("LOCKSTEP_COMMIT",
                  "the commit that records name, in place of the build's");
}

}  // namespace lockstep::cli
