#include <type_traits>

#include <nlohmann/json.hpp>

#include <lockstep/bench/experiment/records/json.h>
#include <lockstep/engine/base/real.h>

namespace lockstep::experiment {

using Json = nlohmann::ordered_json;

struct JsonObject::Tree {
  Json root = Json::object();
};

JsonObject::JsonObject(const Figures& figures)
    : tree_(std::make_unique<Tree>()) {
  Add(figures);
}

JsonObject& JsonObject::Add(const Figures& figures) {
  for (const Figure& figure : figures) {
    const auto* text = std::get_if<std::string>(&figure.value);
    if (figure.is_real && text != nullptr) {
      SetReal(figure.name, ParseReal(*text));
    } else {
      Set(figure.name, figure.value);
    }
  }
  return *this;
}

JsonObject::JsonObject(JsonObject&& other) noexcept = default;
JsonObject& JsonObject::operator=(JsonObject&& other) noexcept = default;
JsonObject::~JsonObject() = default;

JsonObject& JsonObject::Set(const std::string& key, const Value& value) {
  tree_->root[key] = std::visit(
      []<class T>(const T& held) {
        if constexpr (std::is_same_v<T, std::monostate>) {
          return Json(nullptr);
        } else {
          return Json(held);
        }
      },
      value);
  return *this;
}

JsonObject& JsonObject::Set(const std::string& key, const JsonObject& object) {
  tree_->root[key] = object.tree_->root;
  return *this;
}

JsonObject& JsonObject::Set(const std::string& key,
                            const std::vector<JsonObject>& list) {
  Json& array = tree_->root[key] = Json::array();
  for (const JsonObject& object : list) array.push_back(object.tree_->root);
  return *this;
}

JsonObject& JsonObject::Set(const std::string& key,
                            const std::vector<std::string>& list) {
  tree_->root[key] = list;
  return *this;
}

JsonObject& JsonObject::Set(const std::string& key,
                            const std::vector<uint64_t>& list) {
  tree_->root[key] = list;
  return *this;
}

JsonObject& JsonObject::SetReal(const std::string& key,
                                std::optional<double> number) {
  tree_->root[key] = number ? Json(*number) : Json(nullptr);
  return *this;
}

std::string JsonObject::Line() const {
  return tree_->root.dump(-1, ' ', false, Json::error_handler_t::replace) +
         '\n';
}

}  // namespace lockstep::experiment
