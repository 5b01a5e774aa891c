#include <array>
#include <vector>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/families/families.h>
#include <lockstep/engine/graph/generators.h>

namespace lockstep {
namespace {

struct Generator {
  GeneratorInfo info;
  Graph (*generate)(const Spec&);
};

constexpr auto kGenerators = std::to_array<Generator>({
    {{"path", "path:N", "N nodes in a line"}, families::Path},
    {{"cycle", "cycle:N", "N nodes in a ring"}, families::Cycle},
    {{"star", "star:N", "node 0 joined to N - 1 leaves"}, families::Star},
    {{"dumbbell", "dumbbell:N", "nodes 0 and 1 joined, each with N leaves"},
     families::Dumbbell},
    {{"clique", "clique:N", "N nodes, all joined"}, families::Clique},
    {{"tree", "tree:N", "complete binary tree of N nodes"}, families::Tree},
    {{"grid", "grid:AxB[xC...]", "grid, numbered row by row"}, families::Grid},
    {{"torus", "torus:AxB[xC...]", "grid that wraps around"}, families::Torus},
    {{"hypercube", "hypercube:D", "2^D nodes, joined if one bit differs"},
     families::Hypercube},
    {{"gnm", "gnm:n=N,m=M[,seed=S]", "exactly M random edges"}, families::Gnm},
    {{"regular", "regular:n=N,d=D[,seed=S]", "random, every degree exactly D"},
     families::Regular},
    {{"geometric", "geometric:n=N,d=D[,seed=S]",
      "close points of the unit square, expected degree D"},
     families::Geometric},
    {{"ba", "ba:n=N,m=M[,seed=S]",
      "preferential attachment, M edges per new node"},
     families::PreferentialAttachment},
    {{"rmat", "rmat:scale=K,factor=F[,seed=S]",
      "Graph500 R-MAT: 2^K nodes, F edges drawn per node"},
     families::Rmat},
    {{"gnp", "gnp:n=N,p=P[,seed=S]", "each pair joined with probability P"},
     families::Gnp},
    {{"sbm", "sbm:n=N,blocks=B,p=P,q=Q[,seed=S]",
      "stochastic block model: P within a block, Q between blocks"},
     families::StochasticBlocks},
    {{"random-tree", "random-tree:N[,seed=S]",
      "uniformly random tree of N nodes"},
     families::RandomTree},
    {{"small-world", "small-world:n=N,d=D,p=P[,seed=S]",
      "ring of degree D whose edges move with probability P"},
     families::SmallWorld},
    {{"hyperbolic", "hyperbolic:n=N,d=D,gamma=G[,seed=S]",
      "close points of a hyperbolic disc: degree D, power law G"},
     families::Hyperbolic},
});

std::string_view NameIn(std::string_view spec) {
  return spec.substr(0, spec.find(':'));
}

const Generator* FindGenerator(std::string_view spec) {
  for (const Generator& generator : kGenerators) {
    if (generator.info.name == NameIn(spec)) return &generator;
  }
  return nullptr;
}

}  // namespace

std::span<const GeneratorInfo> Generators() {
  static constexpr auto kInfos = [] {
    std::array<GeneratorInfo, kGenerators.size()> infos{};
    for (size_t i = 0; i < infos.size(); ++i) infos[i] = kGenerators[i].info;
    return infos;
  }();
  return kInfos;
}

bool IsGeneratorSpec(std::string_view spec) {
  return NameIn(spec) != spec && FindGenerator(spec) != nullptr;
}

std::string SuggestGenerator(std::string_view spec) {
  if (const Generator* generator = FindGenerator(spec)) {
    return "; did you mean " + Quoted(generator->info.syntax) + "?";
  }
  if (NameIn(spec) == spec) return "";
  std::vector<std::string> names;
  for (const GeneratorInfo& info : Generators()) names.emplace_back(info.name);
  return Suggestion(NameIn(spec), names);
}

absl::StatusOr<Graph> Generate(std::string_view spec) {
  return Guarded([&]() -> absl::StatusOr<Graph> {
    if (!IsGeneratorSpec(spec)) {
      FailInput(Quoted(spec) + " is not a generator" + SuggestGenerator(spec));
    }
    const Generator& generator = *FindGenerator(spec);
    return generator.generate(Spec(spec, generator.info));
  });
}

}  // namespace lockstep
