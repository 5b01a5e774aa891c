#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/engine/graph/generators.h>

namespace lockstep {

// The parameters of a generator. Every error is a Failure that shows the spec.
class Spec {
 public:
  // `text` starts with the generator's name and a colon. The generator's syntax
  // says which keys there are. Both arguments must outlive the object.
  Spec(std::string_view text, const GeneratorInfo& generator);

  // For a spec without keys: its one number, or the numbers between its x's.
  uint64_t Only(std::string_view name, uint64_t least,
                uint64_t most = kMaxNodes) const;
  std::vector<NodeIndex> Sides() const;

  // For a spec of key=value pairs.
  uint64_t Whole(std::string_view key, uint64_t least, uint64_t most) const;
  double Real(std::string_view key, uint64_t most) const;
  uint64_t Seed() const;

  // A limit Failure unless `bytes` would fit.
  void RequireBytes(double bytes) const;
  // The same for a graph that goes through BuildGraph.
  void RequireRoomToBuild(uint64_t nodes, uint64_t edges) const;

  [[noreturn]] void Fail(const std::string& cause) const;

 private:
  struct Pair {
    std::string_view key;
    std::string_view value;
  };

  std::optional<std::string_view> Find(std::string_view key) const;
  std::string_view Value(std::string_view key) const;
  uint64_t Number(std::string_view name, std::string_view value, uint64_t least,
                  uint64_t most) const;

  std::string_view text_;
  std::string_view syntax_;
  std::string_view body_;
  std::vector<Pair> pairs_;
};

}  // namespace lockstep
