#include <algorithm>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>

#include <lockstep/bench/experiment/request/options.h>
#include <lockstep/bench/experiment/sweeps/lists.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/generators.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::experiment {
namespace {

using Strings = std::vector<std::string>;

// Each of `starts`, followed by `glue` and each of `ends`.
Strings Joined(const Strings& starts, const std::string& glue,
               const Strings& ends) {
  RequireFewJobs(starts.size() * ends.size());
  Strings all;
  for (const std::string& start : starts) {
    for (const std::string& end : ends)
      all.push_back(absl::StrCat(start, glue, end));
  }
  return all;
}

// Numbers, or the sides of grids.
Strings ExpandSizes(const std::string& list) {
  Strings shapes = absl::StrSplit(list, ',');
  const auto crosses = [](const std::string& text) {
    return std::ranges::count(text, 'x');
  };
  if (std::ranges::count(shapes, crosses(shapes[0]), crosses) !=
      std::ssize(shapes))
    shapes = {list};
  Strings all;
  for (const std::string& shape : shapes) {
    const Strings sides = absl::StrSplit(shape, 'x');
    Strings sizes = {""};
    for (size_t i = 0; i < sides.size(); ++i)
      sizes = Joined(sizes, i == 0 ? "" : "x", ExpandList("graph", sides[i]));
    all.insert(all.end(), sizes.begin(), sizes.end());
  }
  return all;
}

}  // namespace

void RequireFewJobs(uint64_t jobs) {
  constexpr uint64_t kMostJobs = 1'000'000;
  if (jobs > kMostJobs)
    FailInput(absl::StrCat("a sweep has at most ", kMostJobs, " runs"));
}

Strings ExpandList(std::string_view option, const std::string& list) {
  Strings values;
  for (const absl::string_view part : absl::StrSplit(list, ',')) {
    const std::string_view item = TrimBlanks({part.data(), part.size()});
    const size_t dots = item.find("..");
    const auto first = ParseWholeNumber(item.substr(0, dots));
    if (dots == std::string_view::npos || !first) {
      values.emplace_back(item);
      continue;
    }
    const auto last = ParseWholeNumber(item.substr(dots + 2));
    if (!last || *last < *first) {
      FailOption(option, " has a range that does not rise: " + Quoted(item));
    }
    RequireFewJobs(*last - *first);
    for (uint64_t i = 0; i <= *last - *first; ++i) {
      values.push_back(std::to_string(*first + i));
    }
  }
  return values;
}

Strings ExpandGraph(const std::string& source) {
  if (!IsGeneratorSpec(source) || !IsNoFile(source)) return {source};
  const size_t body = source.find(':') + 1;
  if (source.find(':', body) != std::string::npos)
    FailOption("graph", " takes one graph, so give it once for each of " +
                            Quoted(source));
  // An item with no key of its own goes on with the list before it.
  Strings lists;
  for (const absl::string_view item :
       absl::StrSplit(source.substr(body), ',')) {
    if (lists.empty() || item.find('=') != absl::string_view::npos) {
      lists.emplace_back(item);
    } else {
      absl::StrAppend(&lists.back(), ",", item);
    }
  }
  Strings specs = {source.substr(0, body)};
  for (size_t i = 0; i < lists.size(); ++i) {
    const size_t values = lists[i].find('=') + 1;  // 0 without a key.
    specs = Joined(specs, (i == 0 ? "" : ",") + lists[i].substr(0, values),
                   values == 0 ? ExpandSizes(lists[i])
                               : ExpandList("graph", lists[i].substr(values)));
  }
  return specs;
}

}  // namespace lockstep::experiment
