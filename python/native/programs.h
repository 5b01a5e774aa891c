// A node program that is written in Python, as an algorithm like any other.
#pragma once

#include <string>
#include <vector>

#include <lockstep/engine/plugin/algorithm.h>

#include "bridge.h"

namespace lockstep::python {

// `driver` is a lockstep._program.Driver, which keeps the nodes' state. It is
// handed copies and returns requests, so Python holds no pointer into a run.
//
// The algorithm must run on this thread alone, with the GIL, while this is the
// thread's newest Scripted. An exception from Python passes through the engine.
class Scripted {
 public:
  explicit Scripted(py::object driver);
  Scripted(const Scripted&) = delete;
  Scripted& operator=(const Scripted&) = delete;
  ~Scripted();

  const Algorithm& algorithm() const { return algorithm_; }
  // For the record. The engine has no use for them.
  Figures parameters() const;

 private:
  Output Run(Network& net, const Input& input) const;
  Figures Guarantee(const Input& input) const;
  Verdict Verify(const Evidence& evidence) const;

  py::object driver_;
  std::vector<std::string> column_names_;
  Algorithm algorithm_;
  const Scripted* outer_;
};

void BindPrograms(py::module_& module);

}  // namespace lockstep::python
