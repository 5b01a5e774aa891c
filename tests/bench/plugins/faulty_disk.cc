// Takes the place of the C library's fsync in this program. It fails if the
// variable FAULTY_DISK is set, and otherwise says in SYNC_LOG, if that is set,
// what it was called on.
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" int fsync(int descriptor) {
  if (std::getenv("FAULTY_DISK") != nullptr) {
    errno = EIO;
    return -1;
  }
  struct stat file {};
  const char* log = std::getenv("SYNC_LOG");
  if (log != nullptr && fstat(descriptor, &file) == 0) {
    std::ofstream out(log, std::ios::app);
    if (S_ISDIR(file.st_mode)) {
      out << "folder\n";
    } else {
      out << file.st_size << " bytes\n";
    }
  }
  return 0;
}
