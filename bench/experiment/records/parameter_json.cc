#include <lockstep/bench/experiment/records/parameter_json.h>

namespace lockstep::experiment {

JsonObject ParameterJson(const Parameter& parameter) {
  JsonObject json({{"name", std::string(NameOf(parameter))},
                   {"option", OptionName(NameOf(parameter))},
                   {"help", std::string(HelpOf(parameter))},
                   {"default", DefaultOf(parameter)}});
  const auto* number = std::get_if<NumberParameter>(&parameter);
  const auto* node = std::get_if<NodeParameter>(&parameter);
  if (number != nullptr && number->real) {
    json.SetReal("default", number->real->fallback)
        .Set("type", "real")
        .SetReal("min", number->real->least)
        .SetReal("max", number->real->most);
  } else if (number != nullptr) {
    json.Set("type", "number")
        .Set("min", number->least)
        .Set("max", number->most);
  } else if (const auto* choice = std::get_if<ChoiceParameter>(&parameter)) {
    json.Set("type", "choice")
        .Set("choices", std::vector<std::string>(choice->choices.begin(),
                                                 choice->choices.end()));
  } else {
    json.Set("type", node == nullptr  ? "flag"
                     : node->any_text ? "text"
                                      : "node");
  }
  return json;
}

}  // namespace lockstep::experiment
