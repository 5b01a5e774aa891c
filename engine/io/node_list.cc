#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/io/node_list.h>
#include <lockstep/engine/io/open_text.h>
#include <lockstep/engine/io/tables/node_rows.h>

namespace lockstep {

absl::StatusOr<NodeSet> ReadNodeSet(const std::string& path,
                                    const Labels& labels) {
  return Guarded([&]() -> absl::StatusOr<NodeSet> {
    TextInput input(OpenText(OpenSource(path)));
    NodeSet set(labels.size());
    tables::NodeRows(input, labels, {})
        .ForEach([&](const FileLine& /*place*/, NodeIndex node) {
          set.Insert(node);
        });
    return set;
  });
}

}  // namespace lockstep
