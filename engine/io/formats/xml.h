// XML through pugixml, which neither fetches nor expands declared entities.
#pragma once

#include <string>
#include <string_view>

#include <pugixml.hpp>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/io/tables/sample.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep::formats {

class XmlDocument {
 public:
  // Refuses damaged XML, and XML that declares entities. Views both arguments.
  XmlDocument(const std::string& file, std::string_view text,
              unsigned options = 0);

  pugi::xml_node root() const { return document_.document_element(); }
  // Where an element is. Elements must be asked for in the file's order.
  const FileLine& PlaceOf(pugi::xml_node node) {
    return At(node.offset_debug());
  }
  // Refuses a depth of more than kDeepestNesting.
  void CheckDepth(int depth) const;

 private:
  const FileLine& At(ptrdiff_t offset);

  FileLine place_;
  std::string_view text_;
  size_t counted_ = 0;
  // Never touched. It holds the place of the tree under the memory limit.
  Buffer<char> reserved_;
  pugi::xml_document document_;
};

// These ignore letter case and namespace prefixes. `name` is in lower case.
bool IsElement(pugi::xml_node node, std::string_view name);
pugi::xml_node Child(pugi::xml_node node, std::string_view name);
std::string_view Attribute(pugi::xml_node node, std::string_view name);

// Whether the sample is XML that has such an element.
bool HasElement(const tables::Sample& sample, const std::string& name);

}  // namespace lockstep::formats
