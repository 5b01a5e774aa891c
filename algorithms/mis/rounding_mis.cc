// An iteration has three parts. Prepare lets the undecided nodes learn their
// degrees, and choose their values and sets (rounding_state.h). Round then
// removes one level of values at a time, from the smallest up, with the
// programs of rounding_programs.h; its slots leave at most a share 1/(2L) of
// the pairs' weight within a slot. In Join, the nodes whose value has reached 1
// join the set, unless an edge points from them to another such node.
//
// A node that is decided says nothing more. Those that stay send their IDs
// again as the next iteration starts, and that tells their neighbours who is
// left.
#include <array>
#include <cmath>
#include <utility>

#include <lockstep/algorithms/mis/partial_mis.h>
#include <lockstep/algorithms/mis/rounding_mis.h>
#include <lockstep/algorithms/mis/rounding_programs.h>
#include <lockstep/algorithms/mis/rounding_renaming.h>

namespace lockstep {
namespace rounding {
namespace {

constexpr uint64_t kGuessedIterations = 3;
constexpr uint32_t kGuessedSlots = 8;

uint64_t IterationCount(const Plan& plan, const RoundingOptions& options) {
  return options.guess ? kGuessedIterations : plan.iterations;
}

// No real degree is larger, whatever bound the nodes were told.
uint64_t DegreeBound(const Knowledge& known) {
  return std::clamp<uint64_t>(known.max_degree, 1, kNoPort);
}

// One exchange: say(node, own, peers), then hear(message, own, peer, standing)
// for each.
template <class Say, class Hear>
struct Exchange {
  using Message = uint64_t;
  uint32_t bits;
  Say say;
  Hear hear;

  auto widths(const Knowledge& /*known*/) const { return Widths(bits); }
  void Step(auto& node, Own& own, std::span<Peer> peers,
            std::span<Standing> standings) const {
    if (node.step() == 0) say(node, own, peers);
    for (const auto [port, message] : node.inbox())
      hear(message, own, peers[port], standings[port]);
  }
};

// Takes in-neighbours, largest value first, until their values sum to 1/4.
void ChooseSet(std::span<Peer> peers, uint32_t levels) {
  uint64_t present = 0;
  for (const Peer& peer : peers)
    present |= peer.live && !peer.outward ? peer.value() : 0;
  uint64_t sum = 0;
  for (; present != 0; present -= std::bit_floor(present)) {
    for (Peer& peer : peers) {
      if (!peer.live || peer.outward || peer.value() != std::bit_floor(present))
        continue;
      peer.in_my_set = true;
      sum += peer.value();
      if (4 * sum >> levels != 0) return;
    }
  }
}

// A local that the engine does not prefetch.
template <class Local>
struct Unfetched {
  Local& local;

  struct View {
    decltype(ViewOf(std::declval<Local&>())) view;
    decltype(auto) At(NodeIndex node) const { return view.At(node); }
  };
  friend View ViewOf(const Unfetched& self) { return {ViewOf(self.local)}; }
};

class Rounder {
 public:
  Rounder(Network& net, const NodeSet& candidates,
          const RoundingOptions& options)
      : net_(net),
        plan_(net.knowledge(), options.renamings),
        options_(options),
        mis_(net, 1, candidates),
        own_(net.size()),
        peers_(net.NewPerPort<Peer>()),
        standings_(net.NewPerPort<Standing>()) {}

  NodeSet Run() && {
    net_.Repeat(IterationCount(plan_, options_), [&](uint64_t iteration) {
      Prepare();
      for (uint32_t level = 0; level < plan_.levels; ++level)
        Round(iteration, level);
      Join();
      return !mis_.undecided.Empty();
    });
    if (options_.guess) return std::move(mis_.set);
    net_.Local("check", &mis_.undecided, [](auto& node) {
      node.Require(false, "is undecided after the last iteration");
    });
    return std::move(mis_.set);
  }

 private:
  template <class Say, class Hear>
  void Tell(uint32_t bits, Say say, Hear hear) {
    net_.Run("prepare", Exchange<Say, Hear>{bits, say, hear},
             {.budget = 1, .fragment = true, .participants = &mis_.undecided},
             own_, peers_, standings_);
  }

  void Prepare() {
    const uint32_t levels = plan_.levels;
    const auto level_of = [levels](uint64_t degree) {
      return static_cast<uint8_t>(levels - CeilLog2(4 * degree));
    };
    Tell(
        net_.knowledge().id_bits,
        [](auto& node, Own& own, std::span<Peer> peers) {
          own = {{}, {.id = node.id()}};
          std::fill(peers.begin(), peers.end(), Peer{});
          node.Broadcast(node.id());
        },
        [](uint64_t id, Own& own, Peer& peer, Standing& standing) {
          standing = {.id = static_cast<NodeId>(id)};
          peer.live = true;
          ++own.degree;
        });
    Tell(
        plan_.degree_bits,
        [=](auto& node, Own& own, std::span<Peer> /*peers*/) {
          // An isolated node starts at 1, and so joins.
          own.level = own.degree == 0 ? static_cast<uint8_t>(levels)
                                      : level_of(own.degree);
          if (own.degree != 0) node.Broadcast(own.degree);
        },
        [=](uint64_t degree, Own& own, Peer& peer, const Standing& standing) {
          peer.level = level_of(degree);
          peer.outward =
              degree != own.degree ? degree > own.degree : standing.id > own.id;
          own.in_degree += peer.outward ? 0 : 1;
        });
    Tell(
        plan_.degree_bits,
        [=](auto& node, Own& own, std::span<Peer> peers) {
          ChooseSet(peers, levels);
          for (Port port = 0; port < peers.size(); ++port) {
            if (peers[port].in_my_set) node.Send(port, own.in_degree);
          }
        },
        [](uint64_t in_degree, Own& own, Peer& /*peer*/, Standing& standing) {
          standing.in_degree = static_cast<uint32_t>(in_degree);
          own.demand += in_degree;
        });
    Tell(
        2 * plan_.degree_bits,
        [](auto& node, Own& own, std::span<Peer> /*peers*/) {
          if (own.demand != 0) node.Broadcast(own.demand);
        },
        [](uint64_t demand, Own& /*own*/, Peer& /*peer*/, Standing& standing) {
          standing.demand = demand;
        });
  }

  void Round(uint64_t iteration, uint32_t level) {
    std::optional<uint64_t> slot_key;
    if (options_.guess) slot_key = Mix(Mix(*options_.guess, iteration), level);
    NodeSet involved(net_.size());
    net_.Local(
        "involve", &mis_.undecided,
        [level, slot_key](auto& /*node*/, Own& own, std::span<Peer> peers,
                          Standings standings, Flag flag) {
          const auto reset = [&](Share& share, NodeId id) {
            share.name = id;
            share.slot = slot_key ? Mix(*slot_key, id) % kGuessedSlots : 0;
          };
          reset(own, own.id);
          flag = own.At(level);
          for (Port port = 0; port < peers.size(); ++port) {
            if (!peers[port].At(level)) continue;
            reset(peers[port], standings[port].id);
            if (peers[port].in_my_set) flag = true;
          }
        },
        own_, peers_, std::as_const(standings_), involved);
    const auto run = [&](std::string_view name, const auto& program) {
      net_.Run(name, program,
               {program.steps(), true, &mis_.undecided, &involved}, own_,
               peers_, std::as_const(standings_));
    };
    if (options_.guess) {
      Observe(level);
      return SweepHashedSlots(level, involved);
    }
    for (const Renaming& renaming : plan_.coloring.renamings()) {
      const PointPowers powers(renaming);
      run("rename",
          HalveIntervals{renaming, plan_.degree_bits, level, &powers});
      TakeNewNames(renaming, level, involved);
    }
    run("slots", ChooseSlots{plan_, level});
    Observe(level);
    // Most of its steps need no more than the peers.
    Unfetched<PerNode<Own>> own = {own_};
    Unfetched<const PerPort<Standing>> standings = {standings_};
    const SweepSlots sweep = {plan_, plan_.coloring.slots(), level};
    net_.Run("sweep", sweep, {sweep.steps(), true, &mis_.undecided, &involved},
             own, peers_, standings);
  }

  void SweepHashedSlots(uint32_t level, const NodeSet& involved) {
    const SweepSlots sweep = {plan_, kGuessedSlots, level};
    NodeSet decided(net_.size());
    for (uint32_t slot = 0; slot < kGuessedSlots; ++slot) {
      decided.Clear();
      net_.Run("sweep", TellSums{sweep, slot},
               {1, true, &mis_.undecided, &involved}, own_, peers_,
               std::as_const(standings_), decided);
      net_.Run("sweep", TellDecisions{}, {1, true, &mis_.undecided, &decided},
               std::as_const(own_), peers_);
    }
  }

  void TakeNewNames(const Renaming& renaming, uint32_t level,
                    const NodeSet& involved) {
    net_.Local(
        "new-names", &involved,
        [=](auto& /*node*/, Own& own, std::span<Peer> peers) {
          const auto rename = [&](Share& share) {
            if (!share.At(level)) return;
            share.name = static_cast<uint32_t>(
                renaming.NewName(share.name, std::exchange(share.slot, 0)));
          };
          rename(own);
          for (Peer& peer : peers) rename(peer);
        },
        own_, peers_);
  }

  void Observe(uint32_t level) const {
    if (options_.observe) options_.observe(level, mis_.undecided, own_, peers_);
  }

  void Join() {
    Observe(plan_.levels);
    NodeSet winners(net_.size());
    net_.Local(
        "join", &mis_.undecided,
        [](auto& /*node*/, const Own& own, auto peers, Flag winner) {
          winner =
              !own.zeroed &&
              std::none_of(peers.begin(), peers.end(), [](const Peer& peer) {
                return peer.outward && !peer.zeroed;
              });
        },
        std::as_const(own_), std::as_const(peers_), winners);
    mis_.Admit(net_, winners);
  }

  Network& net_;
  Plan plan_;
  const RoundingOptions& options_;
  PartialMis mis_;
  PerNode<Own> own_;
  PerPort<Peer> peers_;
  PerPort<Standing> standings_;
};

}  // namespace

Plan::Plan(const Knowledge& known, std::optional<uint32_t> renamings)
    : levels(CeilLog2(4 * DegreeBound(known))),
      degree_bits(BitsFor(DegreeBound(known))),
      iterations(1 +
                 static_cast<uint64_t>(std::ceil(
                     64 * std::log(static_cast<double>(
                                       std::max<uint64_t>(known.nodes, 1)) *
                                   static_cast<double>(DegreeBound(known)))))),
      coloring(
          RenamedColoring::For(known.nodes, 2 * uint64_t{levels}, renamings)) {}

}  // namespace rounding

namespace {

struct CompareRanks {
  using Message = uint64_t;
  using Reduction = Minimum<Message>;
  auto widths(const Knowledge& known) const { return Widths(known.id_bits); }

  void Step(auto& node, Flag winner) const {
    const uint64_t rank =
        Scramble(node.id(), node.knowledge().stored_id_bits());
    if (node.step() == 0) node.Broadcast(rank);
    winner = rank < node.inbox();
  }
};

}  // namespace

NodeSet RoundingMis(Network& net, const NodeSet& candidates,
                    const RoundingOptions& options) {
  return rounding::Rounder(net, candidates, options).Run();
}

Rounds RoundingMisRounds(const Knowledge& known, const RoundingOptions& options,
                         StepRounds step) {
  const rounding::Plan plan(known, options.renamings);
  const auto rounds_of = [&](const auto& program) {
    return step(program.bits()) * program.steps();
  };
  const rounding::SweepSlots sweep = {plan, plan.coloring.slots(), 0};
  Rounds level = 0;
  if (options.guess) {
    level = (step(sweep.bits()) + step(1)) * rounding::kGuessedSlots;
  } else {
    level = rounds_of(sweep);
    for (const Renaming& renaming : plan.coloring.renamings()) {
      level = level +
              rounds_of(rounding::HalveIntervals{renaming, plan.degree_bits});
    }
    level = level + rounds_of(rounding::ChooseSlots{plan, 0});
  }
  const Rounds prepare = step(known.id_bits) + step(plan.degree_bits) * 2 +
                         step(uint64_t{2} * plan.degree_bits);
  return (prepare + level * plan.levels + step(1)) *
         rounding::IterationCount(plan, options);
}

NodeSet GreedyMis(Network& net, const NodeSet& candidates,
                  uint64_t iterations) {
  PartialMis mis(net, 1, candidates);
  net.Repeat(iterations, [&](uint64_t) {
    NodeSet winners(net.size());
    net.Run("compare", CompareRanks{},
            {.budget = 1, .fragment = true, .participants = &mis.undecided},
            winners);
    mis.Admit(net, winners);
    return !mis.undecided.Empty();
  });
  return std::move(mis.set);
}

Rounds GreedyMisRounds(const Knowledge& known, uint64_t iterations,
                       StepRounds step) {
  return (step(known.id_bits) + step(1)) * iterations;
}

}  // namespace lockstep
