// The signs of files that lockstep does not read, and would otherwise take for
// edge lists. What it says of each is in format.cc.
#pragma once

#include <lockstep/engine/io/tables/sample.h>

namespace lockstep::formats {

using tables::kTitleRows;
using tables::Sample;

bool IsHtml(const Sample& sample);
bool IsXml(const Sample& sample);
bool IsJson(const Sample& sample);
bool IsLfsPointer(const Sample& sample);
bool IsDot(const Sample& sample);

bool IsUcinet(const Sample& sample);
bool IsVna(const Sample& sample);
bool IsGdf(const Sample& sample);
bool IsLeda(const Sample& sample);
bool IsTulip(const Sample& sample);
bool IsSteinLib(const Sample& sample);
bool IsTgf(const Sample& sample);
bool IsLgl(const Sample& sample);
bool IsHmetis(const Sample& sample);
// Rows of a node, its degree and its neighbours.
bool IsCountedList(const Sample& sample);

}  // namespace lockstep::formats
