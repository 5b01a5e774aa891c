#include <algorithm>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/formats/xml.h>

namespace lockstep::formats {
namespace {

bool HasLocalName(std::string_view full, std::string_view name) {
  return IsKeyword(full.substr(full.find(':') + 1), name);
}

// A bound on what pugixml allocates: a copy of the text, a node for each
// element and each run of text, and less for each attribute.
size_t TreeBytes(std::string_view text) {
  constexpr size_t kNodeBytes = 8 * sizeof(void*);
  constexpr size_t kAttributeBytes = 5 * sizeof(void*);
  size_t bytes = text.size();
  for (size_t i = 0; i + 1 < text.size(); ++i) {
    if (text[i] == '=') bytes += kAttributeBytes;
    if (text[i] == '<' && text[i + 1] != '/') bytes += kNodeBytes;
    if (text[i] != '>' || text[i + 1] == '<') continue;
    // The indentation before an opening tag is not kept.
    const size_t next = text.find_first_not_of(" \t\r\n", i + 1);
    if (next < text.size() - 1 && (text[next] != '<' || text[next + 1] == '/'))
      bytes += kNodeBytes;
  }
  return bytes;
}

}  // namespace

XmlDocument::XmlDocument(const std::string& file, std::string_view text,
                         unsigned options)
    : place_{file, 1}, text_(text) {
  const size_t bytes = TreeBytes(text);
  RequireMemory(bytes, "reading " + file + " as XML");
  reserved_ = Buffer<char>(bytes);
  const auto parsed = document_.load_buffer(
      text.data(), text.size(),
      pugi::parse_default | pugi::parse_doctype | options, pugi::encoding_utf8);
  if (!parsed) {
    At(parsed.offset)
        .Fail(std::string("the XML is damaged or cut short: ") +
              parsed.description());
  }
  for (const pugi::xml_node node : document_.children()) {
    if (node.type() == pugi::node_doctype &&
        std::string_view(node.value()).find("<!ENTITY") !=
            std::string_view::npos) {
      PlaceOf(node).Fail("the XML declares entities, which are not expanded");
    }
  }
}

void XmlDocument::CheckDepth(int depth) const {
  if (depth > kDeepestNesting)
    place_.Fail(
        absl::StrCat("graphs are nested more than ", kDeepestNesting, " deep"));
}

const FileLine& XmlDocument::At(ptrdiff_t offset) {
  const size_t end = std::clamp(static_cast<size_t>(offset), counted_,
                                std::max<size_t>(text_.size(), 1) - 1);
  place_.line +=
      std::count(text_.begin() + counted_, text_.begin() + end, '\n');
  counted_ = end;
  return place_;
}

bool IsElement(pugi::xml_node node, std::string_view name) {
  return HasLocalName(node.name(), name);
}

pugi::xml_node Child(pugi::xml_node node, std::string_view name) {
  return node.find_child(
      [&](pugi::xml_node child) { return IsElement(child, name); });
}

std::string_view Attribute(pugi::xml_node node, std::string_view name) {
  std::string_view prefixed;
  for (const pugi::xml_attribute attribute : node.attributes()) {
    if (IsKeyword(attribute.name(), name)) return attribute.value();
    if (HasLocalName(attribute.name(), name)) prefixed = attribute.value();
  }
  return prefixed;
}

bool HasElement(const tables::Sample& sample, const std::string& name) {
  const auto rows = sample.Rows("", tables::kTitleRows + 1);
  if (std::ranges::none_of(rows, [](auto row) { return row[0] == '<'; }))
    return false;
  const std::string text = LowerCase(sample.text);
  for (const std::string& tag :
       {"<" + name, ":" + name + " ", ":" + name + ">"}) {
    if (text.find(tag) != std::string::npos) return true;
  }
  return sample.extension == "." + name;
}

}  // namespace lockstep::formats
