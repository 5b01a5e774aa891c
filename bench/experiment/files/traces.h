// The CSV files that are written while a run goes on. Each function throws a
// Failure if the file cannot be written.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lockstep/bench/experiment/files/destination.h>
#include <lockstep/engine/graph/labels.h>
#include <lockstep/engine/model/conditions.h>
#include <lockstep/engine/model/costs.h>

namespace lockstep::experiment {

class CsvFile {
 public:
  CsvFile(const std::string& path, std::string_view header)
      : file_(path), pending_(header) {}

  void Commit();

 protected:
  void AddRow(std::string_view row);

 private:
  void Flush();

  Destination file_;
  std::string pending_;
};

// A row for each active round.
class RoundTrace : public CsvFile {
 public:
  // With `per_node`, a last column counts the nodes that have decided by the
  // end of the round. Only the end of the run shows which outputs were final,
  // so the rows then wait for AddDecided.
  RoundTrace(const std::string& path, bool per_node);
  void Add(const ActiveRound& round);
  void AddDecided(const NodeCosts& costs);

 private:
  bool per_node_;
  std::vector<std::pair<uint64_t, std::string>> waiting_;  // Rounds and rows.
};

// A row for each node.
class NodeCostsFile : public CsvFile {
 public:
  explicit NodeCostsFile(const std::string& path)
      : CsvFile(path, "node,decided,awake,sent,received\n") {}
  void Add(const NodeCosts& costs, const Labels& labels);
};

// A row for each message.
class MessageTrace : public CsvFile {
 public:
  explicit MessageTrace(const std::string& path)
      : CsvFile(path, "round,phase,from,to,bits,value\n") {}
  void Add(const SentMessage& message, const Labels& labels);
};

}  // namespace lockstep::experiment
