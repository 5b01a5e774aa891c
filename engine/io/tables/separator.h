#pragma once

#include <string_view>

namespace lockstep::tables {

// What sets apart the cells of the rows in `text`, as TakeField takes it.
// `format` is what --format says, if anything.
char ChooseSeparator(std::string_view text, std::string_view format);

}  // namespace lockstep::tables
