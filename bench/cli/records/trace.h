#pragma once

#include <string>

#include <lockstep/bench/cli/terminal/destination.h>
#include <lockstep/engine/model/costs.h>

namespace lockstep::cli {

// The CSV file of active rounds. Each function throws a Failure if the file
// cannot be written.
class Trace {
 public:
  explicit Trace(const std::string& path) : file_(path) {}

  void Add(const ActiveRound& round);
  void Commit();

 private:
  void Flush();

  Destination file_;
  std::string pending_ =
      "round,phase,active_nodes,messages,bits,max_edge_bits\n";
};

}  // namespace lockstep::cli
