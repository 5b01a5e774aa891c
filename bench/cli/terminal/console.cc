#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <string>

#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

std::recursive_mutex error_mutex;
bool status_shown = false;

bool Write(std::string_view text, std::FILE* stream) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() &&
         std::fflush(stream) == 0;
}

size_t TerminalWidth() {
  winsize size{};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
  return size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void Print(std::string_view text) {
  if (Write(text, stdout)) return;
  const std::string cause = std::strerror(errno);
  FailLimit("cannot write to standard output: " + cause);
}

void Tell(std::string_view text) {
  const std::lock_guard lock(error_mutex);
  if (status_shown) Write(kEraseLine, stderr);
  status_shown = false;
  Write(text, stderr);
}

void Complain(std::string_view message) {
  Tell("lockstep: " + Printable(message) + "\n");
}

void Warn(const std::string& message) { Complain("warning: " + message); }

void WarnOfEach(const std::vector<std::string>& messages) {
  for (const std::string& message : messages) Warn(message);
}

void ComplainLast(std::string_view message) {
  error_mutex.lock();
  Complain(message);
}

bool CanShowStatus() {
  const char* terminal = std::getenv("TERM");
  if (terminal != nullptr && std::string_view(terminal) == "dumb") return false;
  const pid_t foreground = tcgetpgrp(STDERR_FILENO);
  return isatty(STDERR_FILENO) != 0 &&
         (foreground == -1 || foreground == getpgrp());
}

void ShowStatus(std::string_view text) {
  const std::lock_guard lock(error_mutex);
  if (text.empty()) return Tell("");
  // A line that wrapped could not be erased.
  const std::string line = Printable(text).substr(0, TerminalWidth() - 1);
  Write(std::string(kEraseLine) + line, stderr);
  status_shown = true;
}

}  // namespace lockstep::cli
