#include <algorithm>
#include <array>

#include <absl/strings/ascii.h>

#include <lockstep/engine/io/tables/column_names.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep::tables {
namespace {

// Pairs are looked for among so many columns.
constexpr size_t kPairedColumns = 64;

struct Ends {
  std::string_view first;
  std::string_view second;
  Strength strength;
};

constexpr auto kEnds = std::to_array<Ends>({
    {"source src from origin orig",
     "target tgt trg dst dest destination to sink", Strength::kLikely},
    {"sender", "receiver recipient", Strength::kLikely},
    {"head", "tail", Strength::kLikely},
    {"subject", "object", Strength::kLikely},
    {"parent", "child", Strength::kLikely},
    {"citing", "cited", Strength::kLikely},
    {"follower", "followee followed", Strength::kLikely},
    {"ego", "alter", Strength::kLikely},
    {"u", "v", Strength::kLikely},
    {"i", "j", Strength::kPossible},
    {"a", "b", Strength::kPossible},
    {"1", "2", Strength::kPossible},
    {"0", "1", Strength::kPossible},
    {"one", "two", Strength::kPossible},
    {"start begin", "end", Strength::kInterval},
    {"left", "right", Strength::kInterval},
});

constexpr std::string_view kNodeWords =
    "id ids node nodes nodeid vertex vertices";
// What an edge or a node has, but is not.
constexpr std::string_view kMeasures =
    "time timestamp date year month day at age lat latitude lon lng long "
    "longitude x y z pos position weight score value count size degree type "
    "class category color colour port feature";
constexpr std::string_view kAmounts =
    "weight weights wt score value count rating cost distance dist length "
    "capacity probability prob strength amount duration similarity confidence "
    "frequency freq time timestamp date year";
constexpr std::string_view kDescriptions =
    "label labels name names title description text group community cluster "
    "club partition gender sex target attribute features department";
constexpr std::string_view kRoles =
    "parent child friend friends follower followee followed following follows "
    "manager boss supervisor mentor neighbor neighbour neighbors neighbours "
    "partner other contact citing cited cites reference ref reply next "
    "previous prev successor predecessor source src from origin target dst "
    "dest "
    "to sender receiver recipient start end winner loser home away caller "
    "callee ego alter head tail trustor trustee rater ratee related similar "
    "dependency link linked peer left right first second u v i j a b";
constexpr std::string_view kKinds =
    "user customer client member person author actor student item movie film "
    "product book isbn song track artist business paper article course "
    "event group tag forum post page repo project gene protein drug disease";

// "Person1.id" is person, 1 and id.
Cells WordsOf(std::string_view name) {
  // Neo4j writes "name:START_ID(Kind)".
  if (name.find(":START_ID") != std::string_view::npos) return {"start", "id"};
  if (name.find(":END_ID") != std::string_view::npos) return {"end", "id"};
  Cells words;
  char before = ' ';
  const auto in_word = [](char c) {
    return absl::ascii_isalnum(c) || !absl::ascii_isascii(c);
  };
  for (const char c : name) {
    if (in_word(c)) {
      if (!in_word(before) ||
          absl::ascii_isdigit(c) != absl::ascii_isdigit(before) ||
          (absl::ascii_isupper(c) && absl::ascii_islower(before))) {
        words.emplace_back();
      }
      words.back() += absl::ascii_tolower(c);
    }
    before = c;
  }
  return words;
}

bool HasAny(const Cells& words, std::string_view list) {
  return std::ranges::any_of(
      words, [&](const std::string& word) { return IsAmong(word, list); });
}

// "Source Node ID" and "source_id" become "source".
std::string ColumnKey(std::string_view name) {
  std::string key;
  for (const char c : name) {
    if (c != ' ' && c != '_' && c != '-' && c != '.' && c != '#')
      key += absl::ascii_tolower(c);
  }
  for (const std::string_view suffix : {"id", "name", "node"}) {
    if (key.size() > suffix.size() && key.ends_with(suffix))
      key.resize(key.size() - suffix.size());
  }
  return key;
}

std::optional<NamePair> PairOf(const Cells& names, Columns columns,
                               const Cells& first, const Cells& second) {
  if (first.empty() || first.size() != second.size()) return std::nullopt;
  const std::string& name = names[columns[0]];
  NamePair pair = {
      columns,
      Strength::kSure,
      true,
      {name.begin(), std::ranges::mismatch(name, names[columns[1]]).in1}};
  const auto [a, b] = std::ranges::mismatch(first, second);
  // LDBC writes Person.id|Person.id.
  if (a == first.end())
    return first.back() == "id" ? std::optional(pair) : std::nullopt;
  if (!std::equal(a + 1, first.end(), b + 1)) return std::nullopt;
  Cells rest = first;
  rest.erase(rest.begin() + (a - first.begin()));
  if (HasAny(rest, kMeasures)) return std::nullopt;
  for (const Ends& ends : kEnds) {
    if (IsAmong(*b, ends.first) && IsAmong(*a, ends.second)) {
      std::swap(pair.columns[0], pair.columns[1]);
    } else if (!IsAmong(*a, ends.first) || !IsAmong(*b, ends.second)) {
      continue;
    }
    const bool of_nodes = HasAny(rest, kNodeWords) || name.starts_with('_');
    if (!of_nodes) pair.strength = ends.strength;
    pair.spelt_out = of_nodes || name.size() >= 4;
    return pair;
  }
  return std::nullopt;
}

// The kind of thing that a column holds: "movie" for movieId.
Cells KindOf(std::string_view name) {
  const size_t space = name.find("_ID(");
  Cells words =
      WordsOf(space == std::string_view::npos ? name : name.substr(space));
  if (words.size() == 1) words[0] = ColumnKey(words[0]);
  std::erase_if(words, [](const std::string& word) {
    return IsAmong(word, kNodeWords) || IsAmong(word, "idx index no name") ||
           absl::ascii_isdigit(word[0]);
  });
  return words;
}

}  // namespace

std::optional<Columns> FindNames(const Cells& names, std::string_view first,
                                 std::string_view second) {
  // An exact name beats one that is only alike.
  const auto find = [&](std::string_view name) -> size_t {
    auto cell = std::ranges::find(names, name);
    if (cell == names.end())
      cell = std::ranges::find(names, ColumnKey(name), ColumnKey);
    return cell - names.begin();
  };
  const Columns columns = {find(first), find(second)};
  if (columns[0] == columns[1] || std::ranges::max(columns) == names.size())
    return std::nullopt;
  return columns;
}

std::optional<Columns> FindUsualNames(const Cells& names) {
  for (const auto& [first, second] : {std::pair("source", "target"),
                                      {"from", "to"},
                                      {"src", "dst"},
                                      {"src", "dest"},
                                      {"src", "tgt"},
                                      {"source", "destination"},
                                      {"origin", "destination"},
                                      {"sender", "receiver"},
                                      {"sender", "recipient"}}) {
    if (const auto columns = FindNames(names, first, second)) return columns;
  }
  return std::nullopt;
}

std::vector<NamePair> FindNamePairs(const Cells& names) {
  std::vector<Cells> words(std::min(names.size(), kPairedColumns));
  for (size_t i = 0; i < words.size(); ++i) words[i] = WordsOf(names[i]);
  std::vector<NamePair> pairs;
  for (size_t a = 0; a < words.size(); ++a) {
    for (size_t b = a + 1; b < words.size(); ++b) {
      if (auto pair = PairOf(names, {a, b}, words[a], words[b]))
        pairs.push_back(*std::move(pair));
    }
  }
  return pairs;
}

bool IsIndexName(std::string_view name) {
  return name.empty() || name.starts_with("Unnamed: ") || name == "...1";
}

bool IsKeyName(std::string_view name) {
  const Cells words = WordsOf(name.substr(0, name.find('(')));
  return IsIndexName(name) ||
         (!words.empty() &&
          (IsAmong(words.back(), kNodeWords) ||
           IsAmong(words.back(), "name index idx key row edge eid")));
}

bool IsAttributeName(std::string_view name) {
  const Cells words = WordsOf(name);
  return !HasAny(words, kNodeWords) &&
         (HasAny(words, kMeasures) || HasAny(words, kDescriptions)) &&
         (words.back() == "target" || !HasAny(words, kRoles));
}

bool IsAmountName(std::string_view name) {
  const Cells words = WordsOf(name);
  return HasAny(words, kAmounts) && !HasAny(words, kNodeWords) &&
         !HasAny(words, kRoles) && !absl::ascii_isdigit(words.back()[0]);
}

bool NameLikeKeys(std::string_view first, std::string_view second) {
  const Cells a = WordsOf(first);
  const Cells b = WordsOf(second);
  return !a.empty() && !b.empty() && a.back() == b.back() && IsKeyName(first);
}

bool IsNumbering(std::span<const std::string> names) {
  if (!names.empty() && IsIndexName(names[0])) names = names.subspan(1);
  if (names.empty() || names[0].empty()) return false;
  const std::string stem = names[0].substr(0, names[0].size() - 1);
  size_t number = names[0].ends_with('1') ? 1 : 0;
  // Numbers from 1 are more often labels.
  if (stem.empty() ? number == 1 : !absl::ascii_isalpha(stem[0])) return false;
  return std::ranges::all_of(names, [&](const std::string& name) {
    return name == stem + std::to_string(number++);
  });
}

bool IsRoleName(std::string_view name) { return HasAny(KindOf(name), kRoles); }

bool NameDifferentKinds(std::string_view first, std::string_view second) {
  const Cells a = KindOf(first);
  const Cells b = KindOf(second);
  if (a.empty() || b.empty() || HasAny(a, kRoles) || HasAny(b, kRoles) ||
      std::ranges::find_first_of(a, b) != a.end()) {
    return false;
  }
  const auto names_kind = [](std::string_view name, const Cells& kind) {
    // The n of n.id is a variable in a query.
    return HasAny(kind, kKinds) ||
           (HasAny(WordsOf(name), "id") && name.find('.') != 1);
  };
  return names_kind(first, a) && names_kind(second, b);
}

bool IsNodeListName(std::string_view name) {
  const Cells words = WordsOf(name);
  // R calls a column x or V1.
  return name == "x" || name == "V1" ||
         (!words.empty() &&
          (IsAmong(words.back(), kNodeWords) ||
           (words.size() == 1 &&
            (IsAmong(ColumnKey(name), kKinds) ||
             IsAmong(words[0],
                     "label labels name names members subset set")))));
}

}  // namespace lockstep::tables
