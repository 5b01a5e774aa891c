// The CSV files that are written while a run goes on. Each function throws a
// Failure if the file cannot be written.
#pragma once

#include <string>
#include <string_view>

#include <lockstep/bench/experiment/files/destination.h>
#include <lockstep/engine/graph/labels.h>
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
  explicit RoundTrace(const std::string& path)
      : CsvFile(path,
                "round,phase,active_nodes,messages,bits,max_edge_bits\n") {}
  void Add(const ActiveRound& round);
};

// A row for each message.
class MessageTrace : public CsvFile {
 public:
  explicit MessageTrace(const std::string& path)
      : CsvFile(path, "round,phase,from,to,bits,value\n") {}
  void Add(const SentMessage& message, const Labels& labels);
};

}  // namespace lockstep::experiment
