#include <algorithm>
#include <map>
#include <mutex>
#include <numeric>
#include <vector>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/io/text/text_input.h>

namespace lockstep {
namespace {

// The length of the whole lines in `text`. A last CR may be half of a CRLF.
size_t WholeLines(std::string_view text) {
  if (text.ends_with('\r')) text.remove_suffix(1);
  return text.rend() - std::find_if(text.rbegin(), text.rend(), IsLineEnd);
}

// The length of the first row, or npos if the text ends inside its quotes.
size_t RowLength(std::string_view text, std::string_view separators) {
  size_t line = 0;
  bool odd = false;
  for (; line < text.size() && !IsLineEnd(text[line]); ++line)
    odd ^= text[line] == '"';
  if (!odd || separators.empty() || text[0] == '#' || text[0] == '%')
    return line;

  const auto separates = [&](char c) {
    return separators.find(c) != std::string_view::npos;
  };
  bool at_cell = true;
  size_t i = 0;
  for (; i < text.size() && !IsLineEnd(text[i]); ++i) {
    if (text[i] != '"' || !at_cell) {
      at_cell = separates(text[i]) || (at_cell && text[i] == ' ');
      continue;
    }
    // Two quotes in a row stand for one.
    for (i = text.find('"', i + 1);
         i != std::string_view::npos && text.substr(i + 1).starts_with('"');) {
      i = text.find('"', i + 2);
    }
    if (i == std::string_view::npos) return i;
    const char next = i + 1 < text.size() ? text[i + 1] : '\n';
    if (!IsLineEnd(next) && next != ' ' && !separates(next)) return line;
    at_cell = false;
  }
  return i;
}

// The length of the whole rows in `text`.
size_t WholeRows(std::string_view text, std::string_view separators) {
  text = text.substr(0, WholeLines(text));
  if (separators.empty() || text.find('"') == std::string_view::npos)
    return text.size();
  std::string_view rest = text;
  while (!rest.empty()) {
    const size_t length = RowLength(rest, separators);
    if (length == std::string_view::npos) break;
    rest.remove_prefix(length);
    TakeLine(rest);
  }
  return text.size() - rest.size();
}

}  // namespace

std::string_view TakeRow(std::string_view& text, std::string_view separators) {
  const size_t length = RowLength(text, separators);
  if (length == std::string_view::npos) return TakeLine(text);
  const std::string_view row = text.substr(0, length);
  text.remove_prefix(length);
  TakeLine(text);
  return row;
}

uint64_t CountLines(std::string_view row) {
  uint64_t lines = 0;
  do {
    TakeLine(row);
    ++lines;
  } while (!row.empty());
  return lines;
}

TextInput::TextInput(std::unique_ptr<ByteSource> source)
    : source_(std::move(source)) {
  size_t size = 0;
  constexpr ptrdiff_t kHeadLines = 16;
  do {
    ReadMore(pending_, size);
  } while (!ended_ && size < kLongestLine / 4 &&
           std::count_if(pending_.data(), pending_.data() + size, IsLineEnd) <
               kHeadLines);
  pending_.resize(size);
  if (head().starts_with("\xef\xbb\xbf")) {
    pending_.erase(pending_.begin(), pending_.begin() + 3);
  }
}

void TextInput::SkipLines(uint64_t count) {
  std::string_view rest = head();
  for (uint64_t i = 0; i < count; ++i) TakeLine(rest);
  pending_.erase(pending_.begin(), pending_.end() - std::ssize(rest));
  skipped_lines_ += count;
}

CountedVector<char> TextInput::TakeAll() {
  while (!ended_) {
    const size_t size = pending_.size();
    pending_.resize(size + kBlockBytes);
    pending_.resize(size + source_->Read({&pending_[size], kBlockBytes}));
    ended_ = pending_.size() < size + kBlockBytes;
  }
  return std::exchange(pending_, {});
}

void TextInput::ReadMore(CountedVector<char>& text, size_t& size) {
  const size_t wanted = std::max(kBlockBytes, size);
  if (text.size() < size + wanted) text.resize(size + wanted);
  const size_t got = source_->Read({&text[size], wanted});
  ended_ = got < wanted;
  size += got;
}

std::string_view TextInput::NextBlock(CountedVector<char>& text) {
  size_t size = pending_.size();
  if (text.size() < size) text.resize(size);
  std::copy(pending_.begin(), pending_.end(), text.begin());
  size_t whole = 0;
  while (!ended_ &&
         (whole = WholeRows({text.data(), size}, separators_)) == 0) {
    if (size >= kLongestLine) {
      throw LineError{
          0, WholeLines({text.data(), size}) != 0
                 ? "a quote is never closed"
                 : "the line is longer than " + FormatBytes(kLongestLine)};
    }
    ReadMore(text, size);
  }
  if (ended_) whole = size;
  pending_.assign(text.data() + whole, text.data() + size);
  if (whole == 0) return {};

  text.resize(std::max(text.size(), whole + 1 + kBlockPadding));
  if (!IsLineEnd(text[whole - 1])) text[whole++] = '\n';
  std::fill_n(&text[whole], kBlockPadding, 0);
  return {text.data(), whole};
}

void TextInput::Parse(
    size_t workers,
    absl::FunctionRef<uint64_t(std::string_view, size_t)> parse) {
  // The mutex guards the source and these three. A block that was handed out is
  // always finished, so the lines before an error are all counted.
  std::mutex mutex;
  std::vector<uint64_t> line_counts;
  std::map<size_t, LineError> errors;
  bool stop = false;

  const auto work = [&](size_t worker) {
    CountedVector<char> text;
    std::unique_lock lock(mutex);
    while (!stop) {
      const size_t index = line_counts.size();
      line_counts.push_back(0);
      try {
        const std::string_view block = NextBlock(text);
        if (block.empty()) return;
        lock.unlock();
        const uint64_t lines = parse(block, worker);
        lock.lock();
        line_counts[index] = lines;
      } catch (const LineError& error) {
        if (!lock) lock.lock();
        stop = true;
        errors.emplace(index, error);
      } catch (...) {
        if (!lock) lock.lock();
        stop = true;
        throw;
      }
    }
  };
  ParallelFor(ended_ ? 1 : workers, 1,
              [&](size_t worker, size_t /*end*/) { work(worker); });
  if (errors.empty()) return;
  const auto& [index, error] = *errors.begin();
  const uint64_t line = std::accumulate(line_counts.data(), &line_counts[index],
                                        skipped_lines_ + error.line + 1);
  FailInput(absl::StrCat(name(), ", line ", line, ": ", error.cause));
}

}  // namespace lockstep
