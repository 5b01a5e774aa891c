#include "tests/bench/cli/browser.h"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>

#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

namespace lockstep::testing {
namespace {

// Ubuntu's chromium is a snap, or a script that starts one, and neither can
// read our temporary folder.
bool IsSnap(const std::string& path) {
  std::string start(4096, '\0');
  std::ifstream(path).read(start.data(), std::ssize(start));
  return path.starts_with("/snap/") ||
         start.find("/snap/bin/") != std::string::npos;
}

std::string BrowserPath() {
  const char* folders = std::getenv("PATH");
  for (const char* name : {"/chromium", "/google-chrome"}) {
    for (const absl::string_view folder :
         absl::StrSplit(folders != nullptr ? folders : "", ':')) {
      std::string path = std::string(folder) + name;
      if (access(path.c_str(), X_OK) == 0 && !IsSnap(path)) return path;
    }
  }
  return "";
}

// The browser's sandbox does not start as root.
std::string DumpPage(const Shell& shell, const std::string& address,
                     int width) {
  REQUIRE_MESSAGE(!BrowserPath().empty(), "CI needs chromium or google-chrome");
  return shell.Out(
      "HOME=$PWD '" + BrowserPath() + "' --headless --disable-gpu " +
      (geteuid() == 0 ? "--no-sandbox " : "") +
      "--disable-background-networking --disable-component-update "
      "--disable-quic --disable-sync --no-first-run "
      "--host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=profile "
      "--virtual-time-budget=5000 --window-size=" +
      std::to_string(width) +
      ",800 "
      "--dump-dom \"file://$PWD/" +
      address + '"');
}

constexpr const char* kUser = R"js(<script>
(async () => {
  const $ = (selector) => document.querySelector(selector);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const settle = () => new Promise((done) => setTimeout(done, 50));
  const type = (element, text) => {
    element.focus();
    element.value = text;
    for (const kind of ['input', 'change']) {
      element.dispatchEvent(new Event(kind, {bubbles: true}));
    }
  };
  const key = (name) => document.activeElement.dispatchEvent(
      new KeyboardEvent('keydown', {key: name, bubbles: true, cancelable: true}));
  let answer;
  try {
    await settle();
    answer = await (async () => { {{script}}
    })();
  } catch (error) {
    answer = 'the script failed: ' + error.stack;
  }
  document.documentElement.replaceChildren('[[' + answer + ']]');
})();
</script>)js";

}  // namespace

Needs NeedsBrowser() {
  const char* ci = std::getenv("CI");
  return {"needs_browser",
          (ci != nullptr && *ci != '\0') || !BrowserPath().empty()};
}

std::string Rendered(const Shell& shell, const std::string& view) {
  const std::string page = DumpPage(shell, "r.html#" + view, 1200);
  return page.substr(0, page.find("<script"));
}

std::string Browse(const Shell& shell, const std::string& script,
                   const std::string& view, int width) {
  shell.Write("used.html",
              shell.Read("r.html") +
                  absl::StrReplaceAll(kUser, {{"{{script}}", script}}));
  const std::string page = DumpPage(shell, "used.html#" + view, width);
  REQUIRE_MESSAGE(page.find("<script") == std::string::npos,
                  "the script did not end");
  const size_t start = page.find("[[") + 2;
  return absl::StrReplaceAll(page.substr(start, page.rfind("]]") - start),
                             {{"&lt;", "<"}, {"&gt;", ">"}, {"&amp;", "&"}});
}

}  // namespace lockstep::testing
