#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include <lockstep/bench/cli/terminal/manual.h>
#include <lockstep/engine/io/load.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep::cli {
namespace {

using Names = std::vector<std::string>;

// Where it offers nothing, bash completes the name of a file.
constexpr const char* kCompleter = R"bash(
_lockstep() {
  local command=${COMP_WORDS[1]} typed=${COMP_WORDS[COMP_CWORD]}
  local before=${COMP_WORDS[COMP_CWORD - 1]} algorithm='' word words=()
  # bash makes a word of the sign in --ids=random.
  if [[ $typed == = ]]; then
    typed=''
  elif [[ $before == = ]]; then
    before=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    if [[ -z $algorithm ]] && _lockstep_words "$command $word options"; then
      algorithm=$word
    fi
  done

  words=()
  if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
    _lockstep_words commands
  elif _lockstep_words "$command $algorithm $before" ||
    _lockstep_words "$command $before"; then
    :
  elif [[ $typed == -* ]]; then
    _lockstep_words "$command options"
    _lockstep_words "$command $algorithm options"
  elif [[ -z $algorithm ]]; then
    _lockstep_words "$command ALGORITHM"
  fi

  # Of a list, the last item is completed.
  local last=${typed##*,}
  COMPREPLY=()
  for word in "${words[@]}"; do
    if [[ $word == "$last"* ]]; then
      printf -v word %q "$word"
      COMPREPLY+=("${typed%"$last"}$word")
    fi
  done
}
complete -o default -F _lockstep lockstep
)bash";

std::string ShellWord(const std::string& text) {
  return "'" + absl::StrReplaceAll(text, {{"'", "'\\''"}}) + "'";
}

std::string ShellCase(const std::string& key, const Names& words) {
  std::string text = "    " + ShellWord(key) + ") words+=(";
  for (const std::string& word : words) text += " " + ShellWord(word);
  return text + " ) ;;\n";
}

Names ValuesOf(const Option& option) {
  Names names = option.choices;
  if (option.name == "ALGORITHM" || option.name == "--algorithm") {
    for (const Algorithm* one : Algorithms()) names.push_back(one->name);
  } else if (option.value.find('|') != std::string::npos) {
    names = absl::StrSplit(option.value, '|');
  } else if (names.empty() &&
             (option.name == "--format" || option.name == "--to")) {
    for (const FormatInfo& format : Formats()) {
      if (option.name == "--to" ? format.writable : format.readable) {
        names.emplace_back(format.name);
      }
    }
  }
  return names;
}

// The options' names, and the values of each that takes one.
std::string ShellCases(const std::string& key,
                       const std::vector<Option>& options) {
  std::string text;
  Names names;
  for (const Option& option : options) {
    if (option.name[0] == '-') names.push_back(option.name);
    if (option.value.empty() && option.name != "ALGORITHM") continue;
    text += ShellCase(key + " " + option.name, ValuesOf(option));
    if (option.alias.empty()) continue;
    text += ShellCase(key + " " + option.alias, ValuesOf(option));
  }
  return text + ShellCase(key + " options", names);
}

std::string CommandCases(const Command& command) {
  const std::string name(command.name);
  Syntax syntax = command.syntax({});
  std::string text;
  // If it names one algorithm, only that one's parameters are offered.
  if (syntax.Has("ALGORITHM")) {
    std::erase_if(syntax.options,
                  [](const Option& option) { return option.heading.empty(); });
    for (const Algorithm* algorithm : Algorithms()) {
      std::vector<Option> own = command.syntax({&algorithm->name, 1}).options;
      std::erase_if(own, [&](const Option& option) {
        return option.heading.empty() || syntax.Has(option.name);
      });
      text += ShellCases(name + " " + algorithm->name, own);
    }
  }
  syntax.options.push_back({"--help"});
  return text + ShellCases(name, syntax.options);
}

}  // namespace

std::string BashCompletion(Commands commands) {
  Names names = {"--help", "--version", "--manual", "--completion"};
  std::string cases;
  for (const Command* command : commands) {
    names.emplace_back(command->name);
    cases += CommandCases(*command);
  }
  return absl::StrCat(
      "# shellcheck shell=bash\n# Written by `lockstep --completion`.\n\n"
      "_lockstep_words() {\n  case $1 in\n",
      ShellCase("commands", names), cases, "    *) return 1 ;;\n  esac\n}\n",
      kCompleter);
}

}  // namespace lockstep::cli
