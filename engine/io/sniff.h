// Telling from the start of a file that it is something else than it is taken
// for, so that it is refused and not misread.
#pragma once

#include <lockstep/engine/io/text_input.h>

namespace lockstep {

// Throws a Failure if the input is compressed, an archive, UTF-16 or binary.
void RequirePlainText(const TextInput& input);

// Throws a Failure if the input looks like another format, or has a header.
void RequireEdgeList(const TextInput& input);

}  // namespace lockstep
