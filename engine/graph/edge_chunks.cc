#include <lockstep/engine/graph/edge_chunks.h>

namespace lockstep {

void EdgeAppender::Grow() {
  // A small graph should not pay for a huge page.
  const size_t size =
      chunks_.empty() ? 1024 : std::min(kChunkEdges, 4 * chunks_.back().size);
  chunks_.push_back({Buffer<Edge>(size), size});
  next_ = chunks_.back().storage.begin();
  end_ = chunks_.back().storage.end();
}

void EdgeAppender::MoveTo(EdgeChunks& chunks) {
  if (!chunks_.empty()) chunks_.back().size -= end_ - next_;
  for (EdgeChunk& chunk : chunks_) chunks.push_back(std::move(chunk));
  *this = {};
}

}  // namespace lockstep
