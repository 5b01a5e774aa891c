#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <lockstep/engine/plugin/figures.h>

namespace lockstep::experiment {

// A JSON object that keeps its keys in order. It hides nlohmann-json, which is
// slow to compile, from every file but one.
class JsonObject {
 public:
  explicit JsonObject(const Figures& figures = {});
  JsonObject(JsonObject&& other) noexcept;
  JsonObject& operator=(JsonObject&& other) noexcept;
  ~JsonObject();

  JsonObject& Add(const Figures& figures);
  JsonObject& Set(const std::string& key, const Value& value);
  JsonObject& Set(const std::string& key, const JsonObject& object);
  JsonObject& Set(const std::string& key, const std::vector<JsonObject>& list);
  JsonObject& Set(const std::string& key, const std::vector<std::string>& list);
  JsonObject& Set(const std::string& key, const std::vector<uint64_t>& list);
  JsonObject& SetReal(const std::string& key, std::optional<double> number);

  // One line, with its newline. Invalid UTF-8 becomes U+FFFD.
  std::string Line() const;

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace lockstep::experiment
