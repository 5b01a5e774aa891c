// NOLINTBEGIN(readability-identifier-naming): CMakeLists.txt names them.
extern "C" bool first();
extern "C" bool second();
// NOLINTEND(readability-identifier-naming)

int main() { return first() && second() ? 0 : 1; }
