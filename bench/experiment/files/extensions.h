#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <lockstep/bench/experiment/files/paths.h>

namespace lockstep::experiment {

// A warning if the file's extension names a well-known format other than the
// `format` that it gets, such as "HTML" or "plain text". Otherwise nothing.
std::vector<std::string> CheckExtension(const NamedPath& file,
                                        std::string_view format);

}  // namespace lockstep::experiment
