#include <algorithm>
#include <vector>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/real.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/plugin/parameter.h>

namespace lockstep {
namespace {

[[noreturn]] void Refuse(std::string_view name, const std::string& wanted,
                         std::string_view text) {
  FailOption(name, absl::StrCat(" must be ", wanted, ", not ", Quoted(text)));
}

Value ParseWithin(std::string_view name, const internal::RealBounds& bounds,
                  const std::string& text) {
  const auto number = ParseReal(text);
  if (number && *number >= bounds.least && *number <= bounds.most) {
    return RealText(*number);
  }
  std::string wanted = "a number";
  if (bounds.least != RealParameter().least)
    wanted += " from " + RealText(bounds.least);
  if (bounds.most != RealParameter().most)
    wanted += " up to " + RealText(bounds.most);
  Refuse(name, wanted, text);
}

Value Parse(const NumberParameter& parameter, const std::string& text,
            const Labels* /*labels*/) {
  if (parameter.real) return ParseWithin(parameter.name, *parameter.real, text);
  const auto number = ParseWholeNumber(text);
  if (!number || *number < parameter.least || *number > parameter.most) {
    Refuse(parameter.name,
           absl::StrCat("a whole number from ", parameter.least, " to ",
                        parameter.most),
           text);
  }
  return *number;
}

Value Parse(const FlagParameter& parameter, const std::string& text,
            const Labels* /*labels*/) {
  if (text != "true" && text != "false") {
    Refuse(parameter.name, "true or false", text);
  }
  return text == "true";
}

Value Parse(const ChoiceParameter& parameter, const std::string& text,
            const Labels* /*labels*/) {
  std::string wanted;
  for (const std::string_view choice : parameter.choices) {
    if (choice == text) return text;
    wanted += (wanted.empty() ? "" : " or ") + Quoted(choice);
  }
  Refuse(parameter.name, wanted, text);
}

Value Parse(const NodeParameter& parameter, const std::string& text,
            const Labels* labels) {
  if (!parameter.any_text && labels != nullptr && !labels->Find(text)) {
    FailOption(parameter.name,
               absl::StrCat(": the graph has no node ", Quoted(text)));
  }
  return text;
}

void RefuseUnknownNames(std::string_view algorithm,
                        std::span<const Parameter> parameters,
                        const ArgumentTexts& texts) {
  std::vector<std::string> names;
  std::vector<std::string> options;
  for (const Parameter& parameter : parameters) {
    names.emplace_back(NameOf(parameter));
    options.push_back(Spell(names.back()));
  }
  for (const auto& [name, text] : texts) {
    if (std::ranges::count(names, name) != 0) continue;
    if (name == kPower.name && ParseWholeNumber(text) == 1) continue;
    const std::string option = Spell(name);
    FailInput(name,
              absl::StrCat(std::string(algorithm), " has no option ",
                           Printable(option), Suggestion(option, options)));
  }
}

}  // namespace

std::string_view NameOf(const Parameter& parameter) {
  return std::visit([](const auto& typed) { return typed.name; }, parameter);
}

std::string_view HelpOf(const Parameter& parameter) {
  return std::visit([](const auto& typed) { return typed.help; }, parameter);
}

Value DefaultOf(const Parameter& parameter) {
  if (const auto* number = std::get_if<NumberParameter>(&parameter)) {
    if (number->real && number->real->fallback)
      return RealText(*number->real->fallback);
    return number->fallback ? Value(*number->fallback) : Value();
  }
  if (const auto* text = std::get_if<NodeParameter>(&parameter)) {
    return text->fallback ? Value(std::string(*text->fallback)) : Value();
  }
  if (const auto* choice = std::get_if<ChoiceParameter>(&parameter)) {
    return std::string(choice->choices.front());
  }
  return std::holds_alternative<FlagParameter>(parameter) ? Value(false)
                                                          : Value();
}

std::string OptionName(std::string_view parameter_name) {
  return AsFlag(parameter_name);
}

Arguments::Arguments(std::string_view algorithm,
                     std::span<const Parameter> parameters,
                     const ArgumentTexts& texts, const Labels* labels)
    : labels_(labels) {
  RefuseUnknownNames(algorithm, parameters, texts);
  for (const Parameter& parameter : parameters) {
    const auto given = texts.find(NameOf(parameter));
    const auto parse = [&](const auto& typed) {
      return Parse(typed, given->second, labels);
    };
    const auto* number = std::get_if<NumberParameter>(&parameter);
    values_.push_back({std::string(NameOf(parameter)),
                       given == texts.end() ? DefaultOf(parameter)
                                            : std::visit(parse, parameter),
                       number != nullptr && number->real});
    const auto* choice = std::get_if<ChoiceParameter>(&parameter);
    if (choice != nullptr && choice->default_is_null &&
        values_.back().value == DefaultOf(parameter)) {
      values_.back().value = {};
    }
  }
}

const Value& Arguments::Declared(std::string_view name) const {
  for (const Figure& figure : values_) {
    if (figure.name == name) return figure.value;
  }
  FailModel("the algorithm reads a parameter that it does not declare: " +
            Spell(name));
}

uint64_t Arguments::Get(const NumberParameter& parameter) const {
  const auto number = Find(parameter);
  if (!number) FailOption(parameter.name, " is required");
  return *number;
}

std::optional<uint64_t> Arguments::Find(
    const NumberParameter& parameter) const {
  const auto* number = std::get_if<uint64_t>(&Declared(parameter.name));
  return number != nullptr ? std::optional(*number) : std::nullopt;
}

bool Arguments::Get(const FlagParameter& parameter) const {
  return std::get<bool>(Declared(parameter.name));
}

std::string_view Arguments::Get(const ChoiceParameter& parameter) const {
  const auto* word = std::get_if<std::string>(&Declared(parameter.name));
  return word != nullptr ? *word : parameter.choices.front();
}

std::optional<NodeIndex> Arguments::Find(const NodeParameter& parameter) const {
  const auto* label = std::get_if<std::string>(&Declared(parameter.name));
  return label != nullptr && labels_ != nullptr ? labels_->Find(*label)
                                                : std::nullopt;
}

double Arguments::Get(const RealParameter& parameter) const {
  const auto number = Find(parameter);
  if (!number) FailOption(parameter.name, " is required");
  return *number;
}

std::optional<double> Arguments::Find(const RealParameter& parameter) const {
  const auto* text = std::get_if<std::string>(&Declared(parameter.name));
  return text != nullptr ? ParseReal(*text) : std::nullopt;
}

std::string_view Arguments::Get(const TextParameter& parameter) const {
  const auto text = Find(parameter);
  if (!text) FailOption(parameter.name, " is required");
  return *text;
}

std::optional<std::string_view> Arguments::Find(
    const TextParameter& parameter) const {
  const auto* text = std::get_if<std::string>(&Declared(parameter.name));
  if (text == nullptr) return std::nullopt;
  return *text;
}

}  // namespace lockstep
