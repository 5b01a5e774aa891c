// What the names in a header say about their columns.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/engine/io/tables/table.h>

namespace lockstep::tables {

// The columns with these two names, in any letter case, and with or without a
// suffix such as "_id".
std::optional<Columns> FindNames(const Cells& names, std::string_view first,
                                 std::string_view second);
// Source and Target, From and To, and the like, which need no other evidence.
std::optional<Columns> FindUsualNames(const Cells& names);

// How surely two names are those of the ends of edges.
enum class Strength {
  kInterval,  // start and end, which are more often times
  kPossible,  // city1 and city2
  kLikely,    // head and tail
  kSure,      // start_id and end_id
};

// Two names that differ only as the ends of an edge do.
struct NamePair {
  Columns columns;
  Strength strength;
  bool spelt_out;    // False for u and v, or n1 and n2, which may be labels.
  std::string stem;  // What both start with, as written.
};

// From left to right.
std::vector<NamePair> FindNamePairs(const Cells& names);

// A column of row numbers that has no name of its own, as "Unnamed: 0".
bool IsIndexName(std::string_view name);
// A column that says what its row is about, as "id" or "name".
bool IsKeyName(std::string_view name);
// A column that describes a node, as "label" or "latitude".
bool IsAttributeName(std::string_view name);
// A column of what an edge weighs, or of when it was, as "r.weight" or "year".
bool IsAmountName(std::string_view name);
// Whether two names are keys of the same sort, as n.id and m.id.
bool NameLikeKeys(std::string_view first, std::string_view second);
// Whether the names only count the columns, as 0,1,2 or V1,V2,V3, after any
// index column.
bool IsNumbering(std::span<const std::string> names);
// A column of other nodes of the same kind, as "parent" or "friend_id".
bool IsRoleName(std::string_view name);
// Whether two columns hold different kinds of thing, as userId and movieId.
bool NameDifferentKinds(std::string_view first, std::string_view second);
// What may head a list of nodes.
bool IsNodeListName(std::string_view name);

}  // namespace lockstep::tables
