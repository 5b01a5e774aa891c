#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/fields.h>
#include <lockstep/engine/io/node_list.h>
#include <lockstep/engine/io/sniff.h>
#include <lockstep/engine/io/text_input.h>

namespace lockstep {
namespace {

// A label that is alone on its line needs no quotes for its spaces.
NodeIndex FindLine(std::string_view line, uint64_t number,
                   const Labels& labels) {
  std::string_view label = line;
  std::string storage;
  if (line.starts_with('"')) {
    std::string_view rest = line;
    const Field field = TakeField(rest, storage);
    if (!field.error.empty()) throw LineError{number, std::string(field.error)};
    if (rest.empty()) label = field.text;
  }
  if (const auto node = labels.Find(label)) return *node;
  const bool columns = label.find_first_of(" \t,") != std::string_view::npos;
  throw LineError{number, "the graph has no node " + Quoted(label) +
                              (columns ? "; give one label a line" : "")};
}

}  // namespace

absl::StatusOr<NodeSet> ReadNodeSet(const std::string& path,
                                    const Labels& labels) {
  return Guarded([&]() -> absl::StatusOr<NodeSet> {
    TextInput input(OpenSource(path));
    RequirePlainText(input);
    NodeSet set(labels.size());
    input.Parse(1, [&](std::string_view block, size_t /*worker*/) {
      uint64_t number = 0;
      for (; !block.empty(); ++number) {
        const std::string_view line = TrimBlanks(TakeLine(block));
        if (!IsIgnored(line)) set.Insert(FindLine(line, number, labels));
      }
      return number;
    });
    return set;
  });
}

}  // namespace lockstep
