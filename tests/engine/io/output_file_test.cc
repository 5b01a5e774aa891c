#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>

#include <lockstep/engine/io/text/output_file.h>

#include "tests/engine/io/folder.h"

namespace lockstep::testing {
namespace {

namespace fs = std::filesystem;

absl::Status Save(const std::string& path, const std::string& text) {
  auto file = OutputFile::Open(path);
  if (!file.ok()) return file.status();
  file->Write(text);
  return file->Commit();
}

TEST_CASE("only a commit replaces the file, and its permissions stay") {
  const Folder folder;
  const std::string path = folder.Write("out", "old");
  fs::permissions(path, fs::perms::owner_all);
  OutputFile::Open(path).value().Write(std::string(1 << 20, 'x'));
  CHECK(folder.Read("out") == "old");
  CHECK(Save(path, "new").ok());
  CHECK(folder.Read("out") == "new");
  CHECK(fs::status(path).permissions() == fs::perms::owner_all);
  CHECK(folder.Count() == 1);
}

TEST_CASE("running out of room leaves the old file") {
  const Folder folder;
  const std::string path = folder.Write("out", "old");
  rlimit saved = {};
  getrlimit(RLIMIT_FSIZE, &saved);
  const rlimit small = {1000, saved.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const absl::Status status = Save(path, std::string(2000, 'x'));
  setrlimit(RLIMIT_FSIZE, &saved);
  std::signal(SIGXFSZ, handler);
  CHECK(absl::IsResourceExhausted(status));
  CHECK(folder.Read("out") == "old");
  CHECK(folder.Count() == 1);
}

TEST_CASE("a target that cannot be written fails when it is opened") {
  const Folder folder;
  fs::create_symlink("loop", folder.Path("loop"));
  CheckRefused(OutputFile::Open(folder.Path("no/out")).status(), "No such");
  CheckRefused(OutputFile::Open(folder.Path("")).status(), "Is a directory");
  CheckRefused(OutputFile::Open(folder.Path("loop")).status(), "symbolic");
  CheckRefused(OutputFile::Open("").status(), "No such");
}

TEST_CASE("a symbolic link stays a link") {
  const Folder folder;
  fs::create_symlink("real", folder.Path("link"));
  for (const std::string text : {"created", "replaced"}) {
    CHECK(Save(folder.Path("link"), text).ok());
    CHECK(fs::is_symlink(folder.Path("link")));
    CHECK(folder.Read("real") == text);
  }
}

TEST_CASE("a pipe is written through") {
  const Folder folder;
  const std::string path = folder.Path("pipe");
  REQUIRE(mkfifo(path.c_str(), 0600) == 0);
  const int reader = open(path.c_str(), O_RDONLY | O_NONBLOCK);
  CHECK(Save(path, "text").ok());
  std::string got(4, ' ');
  CHECK(read(reader, got.data(), got.size()) == 4);
  CHECK(got == "text");
  close(reader);
}

TEST_CASE("the path of an open descriptor continues its file") {
  const Folder folder;
  const int log =
      open(folder.Write("log", "one ").c_str(), O_WRONLY | O_APPEND);
  CHECK(Save("/dev/fd/" + std::to_string(log), "two").ok());
  CHECK(folder.Read("log") == "one two");
  close(log);
}

}  // namespace
}  // namespace lockstep::testing
