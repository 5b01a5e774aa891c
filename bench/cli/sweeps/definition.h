#pragma once

#include <string>
#include <vector>

#include <lockstep/bench/cli/terminal/command.h>

namespace lockstep::cli {

struct Paragraph {
  Invocation::Texts texts;
  std::string place;  // The file and the first line, for messages.
};

// A sweep's options from a file, one a line, in paragraphs. A paragraph with no
// --algorithm gives defaults to those after it, and is not returned unless
// there is no other. Throws an input Failure that names the line.
std::vector<Paragraph> ReadDefinition(const std::string& path,
                                      const Syntax& syntax);

// `texts`, and of `defaults` the options that it lacks.
Invocation::Texts WithDefaults(const Invocation::Texts& texts,
                               const Invocation::Texts& defaults);

}  // namespace lockstep::cli
